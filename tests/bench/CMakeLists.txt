add_executable(muster-bench baseline_grid.c baseline_socket.c bench.c capacity.c farms.c flock.c
               herding.c lammps.c library.c load.c main.c medals.c network.c page.c rooms.c
               station.c)
target_link_libraries(muster-bench PRIVATE plain_driver random_scenario net_harness)
set_target_properties(muster-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
set_source_files_properties(library.c PROPERTIES COMPILE_DEFINITIONS
    "PYTHON_FOLDER=\"${PROJECT_BINARY_DIR}/python\";TESTS_FOLDER=\"${PROJECT_SOURCE_DIR}/tests\"")
add_dependencies(muster-bench python muster-server muster-soak server_with_tiny_page)
if(NOT MUSTER_SANITIZE)
    muster_script_test(bench_exit_status ${CMAKE_CURRENT_SOURCE_DIR}/test_exit_status.sh
                       $<TARGET_FILE:muster-bench>)
endif()
if(MUSTER_CLIENT)
    target_sources(muster-bench PRIVATE camera.c)
    target_compile_definitions(muster-bench PRIVATE MUSTER_CLIENT)
    target_link_libraries(muster-bench PRIVATE app)
    add_executable(muster-bench-frames bench.c frames.c)
    target_link_libraries(muster-bench-frames PRIVATE desktop random_scenario)
    set_target_properties(muster-bench-frames PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_dependencies(muster-bench-frames muster)
    add_dependencies(muster-bench muster-bench-frames)
endif()
