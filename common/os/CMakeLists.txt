muster_library(os
    SOURCES clock.c file.c progress.c signals.c subprocess.c xdg.c
    USES base)
