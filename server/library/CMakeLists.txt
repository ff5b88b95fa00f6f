# `simulate` links the same objects as the shared library.
muster_library(library SOURCES batch.c observation.c read.c world.c USES recorder)

add_library(libmuster SHARED out_of_memory.c $<TARGET_OBJECTS:library>)
target_link_libraries(libmuster PRIVATE library)
target_include_directories(libmuster INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_options(libmuster PRIVATE LINKER:--gc-sections,--as-needed)
set_target_properties(libmuster PROPERTIES
    OUTPUT_NAME muster EXPORT_NAME muster VERSION ${PROJECT_VERSION} SOVERSION 0
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib PUBLIC_HEADER muster.h)

# Every path in what is installed is relative, so the tree can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/muster)
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(muster.pc.in muster.pc @ONLY)
write_basic_package_version_file(muster-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS libmuster EXPORT muster-config
        LIBRARY COMPONENT library NAMELINK_COMPONENT development
        PUBLIC_HEADER COMPONENT development
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT muster-config NAMESPACE muster:: DESTINATION ${cmake_folder} COMPONENT development)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/muster-config-version.cmake DESTINATION ${cmake_folder}
        COMPONENT development)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/muster.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
        COMPONENT development)
