muster_library(profile
    SOURCES best_times.c preferences.c profile.c replays.c user_file.c
    USES input os)
