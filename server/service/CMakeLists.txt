find_package(Threads REQUIRED)

muster_library(service
    SOURCES config.c config_file.c game_trace.c metrics.c overload.c recorder.c service.c systemd.c
    USES host recording udp Threads::Threads)
