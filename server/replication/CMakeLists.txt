muster_library(replication
    SOURCES client_sync.c density_builder.c interest.c bandwidth.c reliable_state.c
            snapshot_builder.c
    USES game protocol net)
