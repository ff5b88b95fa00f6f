/* What one driver observes, and the measures behind its reward. docs/library.md lists both. */
#pragma once

#include "game/game.h"

/* A driver's sheep are its team's in versus, and otherwise all of them. */
typedef struct Standing {
    Tick tick;
    int sheep, home;
    float route; /* their mean, counting 0 for one that is home or has no route */
} Standing;

/* Writes MUSTER_OBSERVATION_SIZE floats, each from -1 to 1. */
Standing observation_write(const Game *game, int excavator, float *floats);

/* As routes_way, but its distance does not jump from cell to cell. `routes` may be NULL. */
Way observation_way(const Routes *routes, Tribe tribe, Vec2 point);
