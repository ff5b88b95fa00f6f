muster_library(service
    SOURCES announce.c config.c config_file.c config_load.c listeners.c loader.c metrics.c
            metrics_endpoint.c overload.c service.c status_json.c systemd.c
    USES results http recorder discovery port_map)
