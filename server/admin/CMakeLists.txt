muster_library(admin
    SOURCES ban_commands.c commands.c reports.c
    USES service)
