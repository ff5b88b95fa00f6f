muster_library(admin
    SOURCES commands.c reports.c
    USES service)
