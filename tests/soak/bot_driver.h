/* Sits the bot herder at a session's controls: it sees only what the session shows. */
#pragma once

#include "bot/bot_ai.h"
#include "session/session.h"

/* What bots on one map can share, as it is large. Zero it to start. */
typedef struct BotNavData {
    uint64_t level_info_hash;
    LevelInfo level_info;
    Walls *walls;
    Routes *routes;
    Pathfinder *pathfinder;
} BotNavData;

void bot_driver_free_nav(BotNavData *nav);

/* This tick's controls, with the pointer on the house for sheep that follow it. */
PlayerInput bot_driver_input(BotAi *ai, BotNavData *nav, const Session *session,
                             const WorldView *view);
