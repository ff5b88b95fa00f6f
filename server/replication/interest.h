/* Which sheep matter to one client: the nearest, ranked, so that a budget can take as many of them
 * as it holds. A sheep that is already being sent counts as nearer than it is, so none flickers. */
#pragma once

#include "flock/flock.h"

typedef struct Ranked {
    int32_t id, rank;
} Ranked;

/* Zero it to start. */
typedef struct Interest {
    Ranked *sheep; /* by id */
    int count;

    Ranked *spare;
    int capacity;
    uint8_t *is_sent; /* a bit for each id; all clear between calls */
    int id_limit;
    float radius; /* where the last search ended, and the next begins */
} Interest;

void interest_free(Interest *interest);

/* Ranks up to `max` sheep. The first `sent` of the old ranking are those being sent. */
void interest_choose(Interest *interest, const Flock *flock, Vec2 focus, int max, int sent);
