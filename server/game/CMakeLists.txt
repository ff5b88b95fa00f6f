muster_library(game
    SOURCES bots.c buckets.c entities.c flock_stats.c game.c playtest.c scoring.c spawn.c
        state_hash.c teams.c
    USES scenario bot PkgConfig::xxhash)
