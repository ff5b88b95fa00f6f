file(GLOB built_in CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/scenarios/*.ini)
muster_embed(scenario_resources ${built_in})

muster_library(scenario
    SOURCES advice.c checksum.c daily.c defaults.c farm_limits.c farm_link.c flock_file.c load.c
            parse.c picture.c print.c reach.c regions.c resize.c scenario.c schema.c summary.c
            tuning.c validate.c warnings.c ${scenario_resources}
    USES flock os PkgConfig::xxhash PkgConfig::zlib)
