muster_library(bot
    SOURCES bot_ai.c bot_bucket.c bot_skill.c mob.c pathfinder.c
    USES world)
