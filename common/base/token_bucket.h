/* A token bucket: something may happen at a steady rate, with a burst saved up. */
#pragma once

#include <math.h>
#include <stdbool.h>

#include "base/tick.h"

/* Zero it to start full. */
typedef struct Allowance {
    Seconds repaid_at; /* when all that has been taken will have come back */
} Allowance;

static inline bool allowance_take(Allowance *allowance, Seconds now, double per_second,
                                  double burst)
{
    Seconds repaid_at = fmax(allowance->repaid_at, now) + 1 / per_second;
    if (repaid_at - now > burst / per_second) {
        return false;
    }
    allowance->repaid_at = repaid_at;
    return true;
}
