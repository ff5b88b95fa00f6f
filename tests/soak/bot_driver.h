/* Drives a session with the bot's AI, which sees only what the session shows. */
#pragma once

#include "bot/bot_ai.h"
#include "session/session.h"

/* Navigation data. It is large, so the bots on one map share it. */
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
