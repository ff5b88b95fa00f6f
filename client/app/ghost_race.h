/* Records the player's run, and plays their best one beside it. */
#pragma once

#include "hud/hud_context.h"
#include "profile/ghost.h"
#include "world/world_options.h"

typedef struct GhostRace {
    bool is_shown; /* for the caller to keep up to date; a run is recorded either way */
    Error failure; /* the latest, for the caller to show and clear */

    Ghost best, run;
    int level_generation, round, crew; /* as last seen */
} GhostRace;

/* Once a frame, after the scene's own update. `world` is NULL on someone else's server. */
void ghost_race_update(GhostRace *race, Scene *scene, const HudContext *ctx,
                       const WorldOptions *world);

/* Keeps the run, if its time counts and beats the stored ghost's. */
void ghost_race_finish(GhostRace *race, const BestTime *result);
