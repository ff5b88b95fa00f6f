muster_library(udp
    SOURCES interfaces.c packet_filter.c resolve.c server_query.c udp_transport.c
    USES net protocol os PkgConfig::enet)

# Debian 12's libnatpmp has no pkg-config file.
pkg_check_modules(miniupnpc REQUIRED IMPORTED_TARGET miniupnpc)
find_library(natpmp_library natpmp REQUIRED)
target_sources(udp PRIVATE port_map.c router_natpmp.c router_upnp.c)
target_link_libraries(udp PRIVATE PkgConfig::miniupnpc ${natpmp_library})
