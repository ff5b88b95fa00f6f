/* Sits the bot herder at a session's controls: it sees only what the session shows. */
#pragma once

#include "bot/bot_ai.h"
#include "session/session.h"

/* What bots on one map can share, as it is large. Zero it to start. */
typedef struct Atlas {
    uint64_t setting_hash;
    Setting setting;
    Walls *walls;
    Routes *routes;
    Pathfinder *pathfinder;
} Atlas;

void atlas_free(Atlas *atlas);

/* This tick's controls, with the pointer on the house for sheep that follow it. */
Intent autopilot_drive(Herder *herder, Atlas *atlas, const Session *session, const View *view);
