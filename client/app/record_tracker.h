/* Watches a live round, to say whether its time is one for the player's records. */
#pragma once

#include "base/options.h"
#include "profile/best_times.h"
#include "session/game_state.h"

/* Zero it to start. */
typedef struct RecordTracker {
    bool has_round, is_over;
    int level_generation;
    uint32_t start;
    bool is_earned; /* the player has driven since before the first sheep came home */
    int drivers;    /* the most that there have been */
} RecordTracker;

/* True once, as a round ends. The time has no milliseconds unless it counts, and no name or date.
 */
bool record_tracker_update(RecordTracker *record_tracker, const GameState *game_state,
                           bool is_driving, BestTime *time);

/* A game that --set has altered has records of its own. */
void record_tracker_describe_changes(BestTime *time, const OptionList *sets);
