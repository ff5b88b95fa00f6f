muster_library(recording
    SOURCES chunk.c reader.c tick_state.c trace_csv.c writer.c
    USES protocol os PkgConfig::xxhash PkgConfig::zstd)
