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

const float *listing_medal_times(const Listing *listing, int drivers)
{
    static const float none[MEDAL_NONE];
    for (int crew = drivers; crew <= LISTING_MOST_CREW; crew++) {
        const float *times =
            crew >= LISTING_LEAST_CREW ? listing->crew_times[crew - LISTING_LEAST_CREW] : none;
        if (medal_earned(times, 0) != MEDAL_NONE) {
            return times;
        }
        if (crew == listing->crew) {
            return listing->medal_times;
        }
    }
    return drivers <= listing->crew ? listing->medal_times : none;
}

Medal medal_earned(const float times[MEDAL_NONE], double seconds)
{
    Medal medal = MEDAL_GOLD;
    while (medal < MEDAL_NONE && (times[medal] == 0 || seconds > times[medal])) {
        medal++;
    }
    return medal;
}

Medal listing_medal(const Listing *listing, double seconds)
{
    return medal_earned(listing_medal_times(listing, listing->crew), seconds);
}
