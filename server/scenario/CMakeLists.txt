file(GLOB built_in CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/scenarios/*.ini)
muster_embed(scenario_resources ${built_in})

muster_library(scenario
    SOURCES daily.c load.c parse.c print.c resize.c scenario.c schema.c summary.c tuning.c
            validate.c warnings.c ${scenario_resources}
    USES flock os)
