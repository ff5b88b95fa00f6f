/* Who leads a round, and when it is won. `home` and `total` count the sheep of each tribe. */
#pragma once

#include "world/game_types.h"
#include "world/map.h"

static inline int game_rules_sum(const int counts[TRIBE_COUNT])
{
    return counts[TRIBE_NONE] + counts[TRIBE_RED] + counts[TRIBE_BLUE];
}

/* The team with the greater fraction of its flock home; TRIBE_NONE for a draw. */
Tribe game_rules_leader(const int home[TRIBE_COUNT], const int total[TRIBE_COUNT]);

/* Whether every sheep is home or, in versus, every sheep of one team. No sheep is no win. */
bool game_rules_is_won(GameMode mode, const int home[TRIBE_COUNT], const int total[TRIBE_COUNT]);
