muster_library(admin
    SOURCES commands.c reports.c unix_socket.c
    USES service)
