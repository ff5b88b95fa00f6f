/* Watches a live round, to say whether its time is one for the player's records. */
#pragma once

#include "base/options.h"
#include "profile/best_times.h"
#include "session/game_state.h"

/* Zero it to start. */
typedef struct Tally {
    bool has_round, is_over;
    int settings;
    uint32_t start;
    bool is_earned; /* the player has driven since before the first sheep came home */
    int drivers;    /* the most that there have been */
} Tally;

/* True once, as a round ends. The time has no milliseconds unless it counts, and no name or date.
 */
bool tally_watch(Tally *tally, const News *news, bool is_driving, BestTime *time);

/* A game that --set has altered has records of its own. */
void tally_describe_changes(BestTime *time, const OptionList *sets);
