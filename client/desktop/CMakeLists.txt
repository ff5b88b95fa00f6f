muster_library(desktop
    SOURCES args.c local_server.c window.c
    USES app udp)

add_executable(muster main.c)
target_link_libraries(muster PRIVATE desktop)
add_dependencies(muster muster-server)
