muster_library(support
    SOURCES programs.c shared_pool.c
    USES os PkgConfig::cmocka)
target_compile_definitions(support PUBLIC MUSTER_PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_compile_definitions(support PUBLIC FORMATS_FOLDER="${PROJECT_SOURCE_DIR}/tests/formats")
list(TRANSFORM released_commits REPLACE ".+" "\"${releases_folder}/\\0\"" OUTPUT_VARIABLE quoted)
list(JOIN quoted "," quoted)
target_compile_definitions(support PRIVATE RELEASE_FOLDERS=${quoted})

muster_library(random_scenario SOURCES random_scenario.c USES game)
muster_library(plain_driver SOURCES plain_driver.c USES game)
muster_library(game_fixture SOURCES game_fixture.c reference_models.c USES random_scenario support)
muster_library(net_harness SOURCES net_harness.c USES room_table soak support)

muster_page(tiny_page ${CMAKE_CURRENT_SOURCE_DIR}/page)
muster_library(web_harness SOURCES web_harness.c USES net_harness tiny_page)

# The server with that page, and with none, whatever MUSTER_PAGE is.
muster_page(no_page "")
foreach(page tiny_page no_page)
    add_executable(server_with_${page})
    target_link_libraries(server_with_${page} PRIVATE cli ${page})
    set_target_properties(server_with_${page} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endforeach()

if(MUSTER_CLIENT)
    # An object library, so that its platform and its graphics are the ones that are linked.
    add_library(app_harness OBJECT app_harness.c)
    target_link_libraries(app_harness PUBLIC app room_table support)
    target_link_options(app_harness PUBLIC
        LINKER:--wrap=menu_run,--wrap=text_draw,--wrap=text_draw_paragraph,--wrap=clock_today
        LINKER:--wrap=graphics_start,--wrap=graphics_draw_scene,--wrap=canvas_renderer_draw)
endif()
