muster_library(desktop
    SOURCES args.c keymap.c local_server.c network.c window.c
    USES app udp PkgConfig::glfw)
target_compile_definitions(desktop PUBLIC GLFW_INCLUDE_NONE)

add_executable(muster main.c)
target_link_libraries(muster PRIVATE app desktop)
add_dependencies(muster muster-server)
