/* The quickest rounds that the player has finished, as kept in best-times.ini. */
#pragma once

#include "profile/user_file.h"
#include "world/game_types.h"

enum { BEST_TIMES_KEPT = 5 }; /* of each kind of round */

/* Times are compared when their scenario, changes, sheep and drivers are the same. */
typedef struct BestTime {
    char scenario[TITLE_SIZE];
    char changes[256]; /* the --set options */
    int sheep, drivers;
    int milliseconds;
    char name[PLAYER_NAME_SIZE];
    char date[16];
} BestTime;

typedef struct Podium {
    BestTime times[BEST_TIMES_KEPT]; /* the quickest first */
    int count;
    int rank; /* index of the new time, or -1 */
} Podium;

UserFile best_times_file(void);

/* Adds a time, unless it is 0 ms, and fills `podium` with the best comparable times. Rereads the
 * file, as another client may have changed it. False if it was damaged or could not be written;
 * `podium` is valid even so. */
bool best_times_enter(UserFile *file, const BestTime *time, Podium *podium, Error *error);
