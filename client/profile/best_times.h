/* The quickest rounds that the player has finished, as kept in best-times.ini. */
#pragma once

#include "base/tick.h"
#include "profile/user_file.h"
#include "world/game_types.h"

enum { BEST_TIMES_KEPT = 5 }; /* of each kind of round */

#define BEST_TIMES_OTHER_DAY "another day" /* the `changes` of a daily farm outside its day */

/* Times are compared when their scenario, changes, sheep and drivers are the same. */
typedef struct BestTime {
    char scenario[TITLE_SIZE];
    char changes[256]; /* the --set options, or the checksum of any other custom level */
    int sheep, drivers;
    int milliseconds;
    char medal[8]; /* one of medal_names, or empty */
    char name[PLAYER_NAME_SIZE];
    char date[16];
} BestTime;

typedef struct Podium {
    BestTime times[BEST_TIMES_KEPT]; /* the quickest first */
    int count;
    int rank;         /* index of the new time, or -1 */
    Medal medal;      /* of the new time */
    BestTime entered; /* the new time, even if it has no place */
} Podium;

/* How the player stands with the farm of the day. */
typedef struct DailyRecord {
    Day day;
    BestTime best; /* that day's best medal, and then time; 0 ms for none */
    int streak;    /* days in a row whose farms were won, up to that day or the one before */
} DailyRecord;

UserFile best_times_file(void);

/* Adds a time, unless it is 0 ms, and fills `podium` with the best comparable times. Rereads the
 * file, as another client may have changed it. False if it was damaged or could not be written;
 * `podium` is valid even so. */
bool best_times_enter(UserFile *file, const BestTime *time, Podium *podium, Error *error);

Medal best_times_medal(const BestTime *time);

/* A daily farm that is played outside its day has records of its own, and adds to no streak. */
BestTime best_times_mark_other_day(BestTime time, Day started, Day ended);

DailyRecord best_times_daily(const UserFile *file, Day today);

/* Visits every stored time. */
typedef void BestTimeVisitor(void *context, const BestTime *time);
void best_times_visit(const UserFile *file, BestTimeVisitor *visit, void *context);
