find_package(Threads REQUIRED)

muster_library(recorder
    SOURCES recorder.c sync_recorder.c tracer.c
    USES replication recording Threads::Threads)
