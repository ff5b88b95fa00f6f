/* Bots play a scenario on several seeds, and suggest its medal times. The medal times of the
 * built-in farms come from here. It runs in slices, so a caller with no threads can show progress.
 */
#pragma once

#include "game/game.h"

enum { PLAYTEST_MAX_RUNS = 100 };

typedef struct PlaytestDef {
    int drivers; /* 0 for the scenario's crew */
    int runs;    /* 0 for 20, or fewer with a large flock */
} PlaytestDef;

typedef struct PlaytestResult {
    int runs, won;
    float best, median, slowest; /* seconds, of the runs that were won */
    int64_t best_seed;
    float medal_times[MEDAL_NONE]; /* zeros if none was won, and in versus */
} PlaytestResult;

typedef struct Playtest Playtest;

/* It copies the scenario. NULL if that cannot be played, or has no rounds to win. */
Playtest *playtest_create(const Scenario *scenario, PlaytestDef def, Error *error);
void playtest_destroy(Playtest *test);

/* Plays up to this many ticks, and returns whether there are more. A run is lost once its flock has
 * got no nearer home for three minutes, and the test ends if the first two are lost. */
bool playtest_step(Playtest *test, int ticks);

/* From 0 to 1. It never falls. */
float playtest_progress(const Playtest *test);

/* Of the runs that have ended. */
PlaytestResult playtest_result(const Playtest *test);

/* All of the above in one call. */
bool playtest_run(const Scenario *scenario, PlaytestDef def, PlaytestResult *result, Error *error);
