#include "world/game_types.h"

#include <stddef.h>

const char *const mode_names[] = {"together", "versus", "free", NULL};
const char *const group_names[] = {"farm", "versus", "lab", NULL};
const char *const medal_names[] = {"gold", "silver", "bronze", NULL};

Medal listing_medal(const Listing *listing, double seconds)
{
    Medal medal = MEDAL_GOLD;
    while (medal < MEDAL_NONE &&
           (listing->medal_times[medal] == 0 || seconds > listing->medal_times[medal])) {
        medal++;
    }
    return medal;
}
