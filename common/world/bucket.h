/* What the server and a client's prediction share about the bucket, in a scenario that has it. */
#pragma once

#include "world/excavator.h"

/* These values are on the wire. */
typedef enum BucketState {
    BUCKET_EMPTY,
    BUCKET_READY, /* raising it now would scoop a sheep */
    BUCKET_LOADED,
    BUCKET_AT_HOUSE, /* loaded, and lowering it now would tip the sheep out at home */
    BUCKET_STATE_COUNT,
} BucketState;

/* How near to the bucket a sheep must be, to be scooped. */
#define BUCKET_SCOOP_RADIUS 2.2F

/* Fractions of the top speed. */
#define BUCKET_CREEP_FRACTION 0.4F
#define BUCKET_CARRY_FRACTION 0.6F

static inline bool bucket_is_loaded(BucketState state)
{
    return state >= BUCKET_LOADED;
}

static inline bool bucket_is_down(const Excavator *excavator)
{
    return excavator->boom < 0.3F;
}

/* Holds the drive lever back while the bucket is down or loaded. */
static inline Controls bucket_limit_controls(Controls controls, const Excavator *excavator,
                                             BucketState state)
{
    if (bucket_is_down(excavator) || bucket_is_loaded(state)) {
        const int limit = (int)(CONTROL_FULL * (bucket_is_down(excavator) ? BUCKET_CREEP_FRACTION
                                                                          : BUCKET_CARRY_FRACTION));
        controls.drive = (int8_t)clamp_int(controls.drive, -limit, limit);
    }
    return controls;
}
