/* The quickest rounds that the player has finished, as kept in best-times.ini. */
#pragma once

#include "profile/user_file.h"
#include "world/game_types.h"

enum { BEST_TIMES_KEPT = 5 }; /* of each kind of round */

/* Times are compared when their scenario, changes, sheep and drivers are the same. */
typedef struct BestTime {
    char scenario[TITLE_SIZE];
    char changes[256]; /* that --set made to it */
    int sheep, drivers;
    int milliseconds;
    char name[PLAYER_NAME_SIZE];
    char date[16];
} BestTime;

typedef struct Podium {
    BestTime times[BEST_TIMES_KEPT]; /* the quickest first */
    int count;
    int place; /* of the time just entered, or -1 */
} Podium;

UserFile best_times_file(void);

/* Enters a time, or with no milliseconds only looks, and gives the best of its kind. The file is
 * read afresh, as another window may have added to it. False if it was damaged or could not be
 * written; the podium is good all the same. */
bool best_times_enter(UserFile *user_file, const BestTime *time, Podium *podium, Error *error);
