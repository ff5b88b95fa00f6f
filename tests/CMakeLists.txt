add_subdirectory(soak)

if(NOT MUSTER_TESTS)
    return()
endif()

pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

# Some tests replace a function of the C library, which the libraries that call it must then see.
set(CMAKE_C_VISIBILITY_PRESET default)

# The commit of every release. Each is built into build/releases/COMMIT, once for every preset.
set(released_commits
    bf9b1b57bd64236f8966321bb4410d1c056a6a97  # 0.1.0
    bbac71a941212ba7bbd4e96fc6171a58b95867bd) # 0.2.0
set(releases_folder ${PROJECT_SOURCE_DIR}/build/releases)

# Where `./run test` and `./run tools` unpack the Debian packages that must not be installed, for
# every preset. A test skips if its program, such as usr/sbin/miniupnpd, is not there.
set(unpacked_folder ${PROJECT_SOURCE_DIR}/build/unpacked)

add_subdirectory(support)

# Keeps the user's own bans and password out of the tests.
set(test_environment XDG_STATE_HOME=${CMAKE_CURRENT_BINARY_DIR}/state MUSTER_PASSWORD=)

# A test that is any command. run_test.sh says how it can skip.
function(muster_script_test name)
    add_test(NAME ${name} COMMAND ${PROJECT_SOURCE_DIR}/tests/support/run_test.sh ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77
                         ENVIRONMENT "${test_environment}")
endfunction()

# One cmocka program from one file, such as world/test_walls.c, which CTest calls world_walls.
function(muster_test source)
    string(REGEX REPLACE "test_|\\.c$" "" name ${source})
    string(REPLACE "/" "_" name ${name})
    add_executable(test_${name} ${source})
    target_link_libraries(test_${name} PRIVATE support ${ARGN})
    set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    muster_script_test(${name} $<TARGET_FILE:test_${name}>)
endfunction()

# A test that calls release_folders() needs the property FIXTURES_REQUIRED releases.
muster_script_test(build_releases ${CMAKE_CURRENT_SOURCE_DIR}/support/build_releases.sh
                   ${PROJECT_SOURCE_DIR} ${releases_folder} ${released_commits})
set_tests_properties(build_releases PROPERTIES FIXTURES_SETUP releases)

add_subdirectory(unit)
add_subdirectory(e2e)
add_subdirectory(library)
add_subdirectory(deploy)
if(MUSTER_CLIENT)
    add_subdirectory(window)
endif()
add_subdirectory(web)
add_subdirectory(bench)
add_subdirectory(fuzz)
