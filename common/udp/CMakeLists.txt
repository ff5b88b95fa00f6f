muster_library(udp
    SOURCES interfaces.c packet_filter.c resolve.c server_query.c udp_transport.c
    USES net protocol os PkgConfig::enet)
