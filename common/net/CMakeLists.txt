muster_library(net
    SOURCES address.c invite.c link_simulator.c memory_transport.c merged_transport.c
    USES base)
