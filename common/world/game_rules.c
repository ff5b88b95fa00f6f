#include "world/game_rules.h"

#include <stddef.h>

const char *const winner_names[] = {NULL, "red", "blue", "draw"};

Tribe game_rules_leader(const int home[TRIBE_COUNT], const int total[TRIBE_COUNT])
{
    const int64_t lead = (int64_t)home[TRIBE_RED] * max_int(total[TRIBE_BLUE], 1) -
                         (int64_t)home[TRIBE_BLUE] * max_int(total[TRIBE_RED], 1);
    if (lead == 0) {
        return TRIBE_NONE;
    }
    return lead > 0 ? TRIBE_RED : TRIBE_BLUE;
}

Winner game_rules_winner(GameMode mode, const int home[TRIBE_COUNT], const int total[TRIBE_COUNT])
{
    static const Winner by_leader[TRIBE_COUNT] = {WINNER_DRAW, WINNER_RED, WINNER_BLUE};
    return mode == MODE_VERSUS ? by_leader[game_rules_leader(home, total)] : WINNER_NONE;
}

bool game_rules_is_won(GameMode mode, const int home[TRIBE_COUNT], const int total[TRIBE_COUNT])
{
    for (Tribe team = TRIBE_RED; mode == MODE_VERSUS && team <= TRIBE_BLUE; team++) {
        if (total[team] > 0 && home[team] == total[team]) {
            return true;
        }
    }
    return game_rules_sum(total) > 0 && game_rules_sum(home) == game_rules_sum(total);
}
