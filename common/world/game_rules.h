/* Who leads a round, and when it is won. `home` and `total` count the sheep of each tribe. */
#pragma once

#include "world/game_types.h"
#include "world/map.h"

/* These values are on the wire. WINNER_NONE is for a round that still runs, or is not versus. */
typedef enum Winner { WINNER_NONE, WINNER_RED, WINNER_BLUE, WINNER_DRAW } Winner;

/* "red", "blue" or "draw"; NULL for WINNER_NONE. */
extern const char *const winner_names[];

static inline int game_rules_sum(const int counts[TRIBE_COUNT])
{
    return counts[TRIBE_NONE] + counts[TRIBE_RED] + counts[TRIBE_BLUE];
}

/* The team with the greater fraction of its flock home; TRIBE_NONE for a draw. */
Tribe game_rules_leader(const int home[TRIBE_COUNT], const int total[TRIBE_COUNT]);

/* Who won a round that ended with these counts. */
Winner game_rules_winner(GameMode mode, const int home[TRIBE_COUNT], const int total[TRIBE_COUNT]);

/* Whether every sheep is home or, in versus, every sheep of one team. No sheep is no win. */
bool game_rules_is_won(GameMode mode, const int home[TRIBE_COUNT], const int total[TRIBE_COUNT]);
