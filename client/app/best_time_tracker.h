/* Decides whether a round's time counts for the player's best times, and which times it is
 * compared with. */
#pragma once

#include "profile/best_times.h"
#include "session/game_state.h"
#include "world/world_options.h"

typedef struct BestTimeTracker {
    bool has_round, is_over;
    int level_generation;
    uint16_t round;
    bool is_eligible; /* the player has had an excavator since before the first sheep came home */
    bool has_driven;
    int drivers; /* the most at any time in the round */
} BestTimeTracker;

/* True once, as a round ends. `own` is the player's excavator or -1, and `is_driving` whether a
 * control is held. A time counts only if the player drove and scored; else it is 0 ms. */
bool best_time_tracker_update(BestTimeTracker *tracker, const GameState *state, int own,
                              bool is_driving, BestTime *time);

/* Gives an altered level records of its own. `world` is NULL on someone else's server. */
void best_time_tracker_describe_changes(BestTime *time, const LevelInfo *level,
                                        const WorldOptions *world);
void best_time_tracker_describe_checksum(BestTime *time, uint32_t checksum);
