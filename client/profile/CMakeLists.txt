muster_library(profile
    SOURCES best_times.c ghost.c known_keys.c preferences.c profile.c replays.c secret.c user_file.c
    USES input net os protocol)
