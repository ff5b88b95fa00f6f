muster_library(udp
    SOURCES dtls.c dtls_filter.c interfaces.c packet_filter.c resolve.c server_key.c server_query.c
            udp_client.c udp_link.c udp_server.c udp_socket.c
    USES net protocol os PkgConfig::enet PkgConfig::gnutls)

# Debian 12's libnatpmp has no pkg-config file.
pkg_check_modules(miniupnpc REQUIRED IMPORTED_TARGET miniupnpc)
find_library(natpmp_library natpmp REQUIRED)
target_sources(udp PRIVATE port_map.c router_natpmp.c router_upnp.c)
target_link_libraries(udp PRIVATE PkgConfig::miniupnpc ${natpmp_library})
