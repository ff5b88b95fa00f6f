muster_library(support
    SOURCES programs.c
    USES os PkgConfig::cmocka)
target_compile_definitions(support PUBLIC MUSTER_PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_compile_definitions(support PUBLIC FORMATS_FOLDER="${PROJECT_SOURCE_DIR}/tests/formats")
list(TRANSFORM released_commits REPLACE ".+" "\"${releases_folder}/\\0\"" OUTPUT_VARIABLE quoted)
list(JOIN quoted "," quoted)
target_compile_definitions(support PRIVATE RELEASE_FOLDERS=${quoted})

muster_library(random_scenario SOURCES random_scenario.c USES game)
muster_library(game_fixture SOURCES game_fixture.c reference_models.c USES random_scenario support)
muster_library(net_harness SOURCES net_harness.c USES soak support)

muster_page(tiny_page ${CMAKE_CURRENT_SOURCE_DIR}/page)
muster_library(web_harness SOURCES web_harness.c USES net_harness tiny_page)
