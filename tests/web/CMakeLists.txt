if(EMSCRIPTEN)
    add_executable(ticks EXCLUDE_FROM_ALL time_ticks.c ${PROJECT_SOURCE_DIR}/client/web/libraries.c)
    target_link_libraries(ticks PRIVATE game)
    target_include_directories(ticks PRIVATE ${PROJECT_SOURCE_DIR}/client)
    target_link_options(ticks PRIVATE --no-entry -sMODULARIZE -sEXPORT_NAME=createTicks
                        -sENVIRONMENT=web -sALLOW_MEMORY_GROWTH)
    set_target_properties(ticks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    return()
endif()

add_executable(native-player native_player.c)
target_link_libraries(native-player PRIVATE session udp)
set_target_properties(native-player PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

# Runs a script of this folder with the two builds, and the web build's npm packages.
file(CONFIGURE OUTPUT node.sh @ONLY CONTENT [[#!/bin/sh
export MUSTER_BUILD="@PROJECT_BINARY_DIR@" MUSTER_WEB_BUILD="@MUSTER_PAGE@/.."
export MUSTER_NGINX="@unpacked_folder@/usr/sbin/nginx"
export NODE_PATH="$MUSTER_WEB_BUILD/node_modules"
cd "@CMAKE_CURRENT_SOURCE_DIR@" && exec node "$@"
]])
file(CHMOD ${CMAKE_CURRENT_BINARY_DIR}/node.sh PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

# page_test(NAME BROWSER SUITE...)
function(page_test name)
    muster_script_test(page_${name} ${CMAKE_CURRENT_BINARY_DIR}/node.sh suite.js ${ARGN})
    set_tests_properties(page_${name} PROPERTIES PROCESSORS 2)
endfunction()

if(MUSTER_PAGE)
    page_test(alone chromium alone stored text browser editor)
    page_test(joined chromium joined form)
    page_test(rooms chromium rooms)
    page_test(monkey chromium monkey)
    page_test(firefox firefox alone text form rooms)
    page_test(firefox_gles firefox_gles alone joined)
endif()
