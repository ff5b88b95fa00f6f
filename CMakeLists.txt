cmake_minimum_required(VERSION 3.21)
project(muster VERSION 0.3.0 DESCRIPTION "A sheep-herding game and flocking simulator" LANGUAGES C)

option(MUSTER_CLIENT "Build the graphical client" ON)
option(MUSTER_LIBRARY_ONLY "Build only libmuster and the Python package" OFF)
option(MUSTER_TESTS "Build the tests" ON)
option(MUSTER_FUZZ "Build the libFuzzer targets; needs Clang" OFF)
option(MUSTER_WERROR "Treat warnings as errors" OFF)
set(MUSTER_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_definitions(_GNU_SOURCE MUSTER_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -Wformat=2 -Wno-format-nonliteral -Wvla)
# In C an enum's constant is an int, but Clang 19 warns of one in a sum with a float.
add_compile_options($<$<C_COMPILER_ID:Clang>:-Wno-enum-float-conversion>)
# A fused multiply rounds differently, and would make results depend on the CPU.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
if(MUSTER_WERROR)
    add_compile_options(-Werror)
endif()
if(MUSTER_SANITIZE)
    add_compile_options(-fsanitize=${MUSTER_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${MUSTER_SANITIZE})
endif()
if(MUSTER_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Each folder is a library, whose headers are included as "folder/header.h".
function(muster_library name)
    cmake_parse_arguments(arg "" "" "SOURCES;USES" ${ARGN})
    add_library(${name} STATIC ${arg_SOURCES})
    target_include_directories(${name} PUBLIC ..)
    target_link_libraries(${name} PUBLIC ${arg_USES})
endfunction()

# Writes the files as a C table of that name, and sets a variable of that name to its source.
function(muster_embed table)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${table}.c)
    set(script ${PROJECT_SOURCE_DIR}/resources/embed.cmake)
    add_custom_command(OUTPUT ${source} DEPENDS ${script} ${ARGN} VERBATIM
        COMMAND ${CMAKE_COMMAND} -DTABLE=${table} -DOUTPUT=${source} "-DFILES=${ARGN}" -P ${script})
    set(${table} ${source} PARENT_SCOPE)
endfunction()

if(EMSCRIPTEN)
    include(client/web/libraries.cmake)
    foreach(folder base os world bot protocol recording net)
        add_subdirectory(common/${folder} EXCLUDE_FROM_ALL)
    endforeach()
    foreach(folder flock scenario game replication host room)
        add_subdirectory(server/${folder} EXCLUDE_FROM_ALL)
    endforeach()
    add_subdirectory(client)
    add_subdirectory(tests/web)
    return()
endif()

# So that libmuster.so links from the programs' own objects, and keeps only what it calls.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
add_compile_options(-ffunction-sections -fdata-sections)

find_package(PkgConfig REQUIRED)
pkg_check_modules(cjson REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(zlib REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

if(MUSTER_LIBRARY_ONLY)
    foreach(folder base os world bot protocol recording net)
        add_subdirectory(common/${folder})
    endforeach()
    foreach(folder flock scenario game replication recorder library python)
        add_subdirectory(server/${folder})
    endforeach()
    return()
endif()

pkg_check_modules(enet REQUIRED IMPORTED_TARGET libenet)
pkg_check_modules(gnutls REQUIRED IMPORTED_TARGET gnutls)
pkg_check_modules(sqlite REQUIRED IMPORTED_TARGET sqlite3)

add_subdirectory(common)
add_subdirectory(server)
add_subdirectory(client)

enable_testing()
add_subdirectory(tests)
add_subdirectory(resources/package)
