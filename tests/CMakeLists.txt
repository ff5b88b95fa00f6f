add_subdirectory(soak)

if(NOT MUSTER_TESTS)
    return()
endif()

pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
add_subdirectory(support)

# Keeps the bans and the password of whoever runs the tests out of them.
set(test_environment XDG_STATE_HOME=${CMAKE_CURRENT_BINARY_DIR}/state MUSTER_PASSWORD=)

# One cmocka program from one file, such as world/test_walls.c, which CTest calls world_walls.
function(muster_test source)
    string(REGEX REPLACE "test_|\\.c$" "" name ${source})
    string(REPLACE "/" "_" name ${name})
    add_executable(test_${name} ${source})
    target_link_libraries(test_${name} PRIVATE support ${ARGN})
    set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${test_environment}")
endfunction()

# A test that is a script. Status 77 means that this machine cannot run it.
function(muster_script_test name)
    add_test(NAME ${name} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77
                         ENVIRONMENT "${test_environment}")
endfunction()

add_subdirectory(unit)
add_subdirectory(e2e)
add_subdirectory(deploy)
if(MUSTER_CLIENT)
    add_subdirectory(window)
endif()
add_subdirectory(bench)
add_subdirectory(fuzz)
