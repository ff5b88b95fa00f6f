# Install rules and Debian packages. The programs embed their resources and look for each other in
# their own folder, so the installed tree can be moved.
include(GNUInstallDirs)
find_program(AWK awk REQUIRED)

# A program, with its man page and its shell completion.
function(muster_install program component)
    set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.6)
    add_custom_command(OUTPUT ${page} DEPENDS ${program} ${program}.6.in man.awk VERBATIM
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
        COMMAND ${AWK} -v bin=$<TARGET_FILE_DIR:${program}> -v version=${PROJECT_VERSION}
                -v out=${page} -f man.awk ${program}.6.in)
    add_custom_target(${program}-man ALL DEPENDS ${page})
    add_dependencies(programs ${program}-man)

    install(TARGETS ${program} COMPONENT ${component})
    install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man6 COMPONENT ${component})
    install(FILES muster.bash RENAME ${program} COMPONENT ${component}
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endfunction()

# Builds everything that is installed, without the tests.
add_custom_target(programs)
add_dependencies(programs libmuster python)

muster_install(muster-server server)
muster_install(muster-soak server)
install(FILES muster-server@.service DESTINATION lib/systemd/system COMPONENT server)
install(FILES server.ini ../deploy/alerts.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/muster
        COMPONENT server)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT server)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT server)

if(TARGET muster)
    muster_install(muster client)
    install(FILES muster.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications COMPONENT client)
    install(FILES ../icon/muster.svg COMPONENT client
            DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
    # The font is built into the game, and its licence must be installed with it.
    install(FILES /usr/share/doc/fonts-dejavu-core/copyright RENAME DejaVu-copyright OPTIONAL
            DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT client)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "Muster maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "${PROJECT_DESCRIPTION}")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
get_cmake_property(CPACK_COMPONENTS_ALL COMPONENTS) # else a lone component loses its name
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION games)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_SERVER_PACKAGE_NAME muster-server)
set(CPACK_DEBIAN_SERVER_DESCRIPTION "The server, the simulator and the soak test. It needs no graphics.")
set(CPACK_DEBIAN_CLIENT_PACKAGE_NAME muster)
set(CPACK_DEBIAN_CLIENT_DESCRIPTION "The game: drive an excavator, and bring the flock home.")
# OpenGL is loaded at run time, where dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_CLIENT_PACKAGE_DEPENDS "muster-server (= ${PROJECT_VERSION}), libgl1")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libmuster0)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The simulator as a C library.")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libmuster-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The library's header, pkg-config file and CMake package.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS "libmuster0 (= ${PROJECT_VERSION})")
include(CPack)
