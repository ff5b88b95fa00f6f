muster_library(bot
    SOURCES bot_ai.c pathfinder.c
    USES world)
