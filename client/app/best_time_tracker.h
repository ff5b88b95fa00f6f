/* Decides whether a round's time counts for the player's best times. */
#pragma once

#include "base/options.h"
#include "profile/best_times.h"
#include "session/game_state.h"

typedef struct BestTimeTracker {
    bool has_round, is_over;
    int level_generation;
    uint16_t round;
    bool is_eligible; /* the player has driven since before the first sheep came home */
    int drivers;      /* the most at any time in the round */
} BestTimeTracker;

/* True once, as a round ends. `time->milliseconds` is 0 unless the time counts. */
bool best_time_tracker_update(BestTimeTracker *tracker, const GameState *state, bool is_driving,
                              BestTime *time);

/* A game that --set has altered has records of its own. */
void best_time_tracker_describe_changes(BestTime *time, const OptionList *sets);
