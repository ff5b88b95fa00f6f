/* A token bucket: something may happen at a steady rate, with a burst saved up. */
#pragma once

#include <math.h>
#include <stdbool.h>

#include "base/tick.h"

/* Zero it to start full. */
typedef struct TokenBucket {
    Seconds repaid_at; /* when all that has been taken will have come back */
} TokenBucket;

static inline bool token_bucket_take(TokenBucket *bucket, Seconds now, double per_second,
                                     double burst)
{
    Seconds repaid_at = fmax(bucket->repaid_at, now) + 1 / per_second;
    if (repaid_at - now > burst / per_second) {
        return false;
    }
    bucket->repaid_at = repaid_at;
    return true;
}
