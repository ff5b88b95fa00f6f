muster_library(replication
    SOURCES client_sync.c density_builder.c interest.c rate_control.c reliable_state.c
            snapshot_builder.c
    USES game protocol net)
