muster_library(base
    SOURCES text_encoding.c error.c histogram.c ini_file.c ini_schema.c json.c log.c memory.c
            min_heap.c number.c options.c text.c utf8.c
    USES PkgConfig::cjson m)
