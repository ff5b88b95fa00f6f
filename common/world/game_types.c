#include "world/game_types.h"

#include <math.h>
#include <stddef.h>

const char *const mode_names[] = {"together", "versus", "free", NULL};
const char *const group_names[] = {"farm", "versus", "lab", NULL};
const char *const medal_names[] = {"gold", "silver", "bronze", NULL};

int medal_time_for(Medal medal, double bot_seconds)
{
    static const double factors[MEDAL_NONE] = {1, 1.5, 2.5};
    return 5 * (int)ceil(factors[medal] * bot_seconds / 5);
}

Medal listing_medal(const Listing *listing, double seconds)
{
    Medal medal = MEDAL_GOLD;
    while (medal < MEDAL_NONE &&
           (listing->medal_times[medal] == 0 || seconds > listing->medal_times[medal])) {
        medal++;
    }
    return medal;
}
