muster_library(profile
    SOURCES best_times.c ini_schema.c preferences.c profile.c user_file.c
    USES input os)
