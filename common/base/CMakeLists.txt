muster_library(base
    SOURCES error.c histogram.c ini_file.c json.c log.c memory.c min_heap.c number.c options.c
            text.c
    USES PkgConfig::cjson PkgConfig::inih m)
