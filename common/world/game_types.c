#include "world/game_types.h"

#include <math.h>
#include <stddef.h>

const char *const mode_names[] = {"together", "versus", "free", NULL};
const char *const group_names[] = {"farm", "versus", "lab", NULL};
const char *const medal_names[] = {"gold", "silver", "bronze", NULL};

static float round_up_to_five(float seconds)
{
    return 5 * ceilf(seconds / 5);
}

void medal_times_for(float times[MEDAL_NONE], float best, float median, float time_limit)
{
    const float gold = fminf(ceilf(1.05F * best), time_limit);
    const float bronze = fminf(round_up_to_five(3 * median + 30), time_limit);
    times[MEDAL_GOLD] = gold;
    times[MEDAL_SILVER] =
        fminf(round_up_to_five(1.5F * median + 10), gold + floorf((bronze - gold) / 2));
    times[MEDAL_BRONZE] = bronze;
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
