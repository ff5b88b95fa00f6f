/* Client-side prediction of the player's excavator. Each snapshot resets it to the server's state,
 * and the error is smoothed out. */
#pragma once

#include "protocol/message.h"
#include "world/bucket.h"

enum { PREDICTION_HISTORY = 128 };

typedef struct Colliders {
    const Walls *walls;
    Vec2 others[EXCAVATOR_MAX];
    int other_count;
} Colliders;

typedef struct Prediction {
    Controls history[PREDICTION_HISTORY]; /* by sequence number */
    uint16_t sequence;                    /* of the newest */
    bool has_state;
    bool is_frozen; /* the round is out of play */
    bool has_bucket;
    BucketState bucket;
    Excavator state; /* after the newest controls */

    Vec2 position_error; /* still shown, and shrinking */
    float heading_error, cab_error;
    Seconds smoothed_at;
} Prediction;

/* The controls of `age` ticks ago. */
static inline Controls prediction_controls(const Prediction *prediction, int age)
{
    return prediction->history[(uint16_t)(prediction->sequence - age) % PREDICTION_HISTORY];
}

/* Stores the controls under the next sequence number, and applies them. */
void prediction_advance(Prediction *prediction, Controls controls, const Colliders *colliders);

/* Replays, on the snapshot's excavator, the controls that the server had not yet applied. */
void prediction_correct(Prediction *prediction, const SnapshotMessage *snapshot,
                        const Colliders *colliders);

/* Where to draw it, `fraction` into a tick with `controls` held, so that a key shows at once. */
Excavator prediction_sample(Prediction *prediction, Controls controls, float fraction,
                            const Colliders *colliders, Seconds now);
