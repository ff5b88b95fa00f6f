# In a page, these stand in for the system's libraries that the folders ask for. Only the headers
# are used: cglm, stb and xxHash need no more, and libraries.c has the few other functions called.
# They are linked into a folder of their own, as /usr/include also holds the wrong C library.
set(headers ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${headers})
foreach(name cglm cJSON.h sodium sodium.h stb xxhash.h zconf.h zlib.h zstd.h zstd_errors.h)
    find_file(header_${name} ${name} PATHS /usr/include /usr/local/include PATH_SUFFIXES cjson
              NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH REQUIRED)
    file(CREATE_LINK ${header_${name}} ${headers}/${name} SYMBOLIC)
endforeach()
set(STB_INCLUDE_DIR ${headers}/stb)
include_directories(SYSTEM ${headers})

foreach(library PkgConfig::cglm PkgConfig::cjson PkgConfig::openal PkgConfig::sodium
                PkgConfig::xxhash PkgConfig::zlib PkgConfig::zstd)
    add_library(${library} INTERFACE IMPORTED)
endforeach()
# XXH3 is not used, and would include an arm_neon.h that Debian 13's Emscripten has only part of.
target_compile_definitions(PkgConfig::xxhash INTERFACE XXH_INLINE_ALL XXH_NO_XXH3)
add_compile_options(-msimd128)

# The default fell from 5 MB to 64 KB in Emscripten 3.1.27. Later versions still take this name.
# WebAssembly does not notice an overflow, so no one frame may be large.
add_link_options(-sTOTAL_STACK=1MB)
add_compile_options(-Wframe-larger-than=65536)

# BSD's file modes, which glibc has and Emscripten's musl lacks.
add_compile_definitions(ALLPERMS=07777 DEFFILEMODE=0666)
