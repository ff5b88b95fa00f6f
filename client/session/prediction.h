/* The player's own excavator, shown where it will be once the server has heard the controls. Each
 * snapshot restarts it from the truth, and any difference is eased out. */
#pragma once

#include "protocol/message.h"

enum { PREDICTION_HISTORY = 128 };

/* What it may run into. */
typedef struct Obstructions {
    const Walls *walls;
    Vec2 others[EXCAVATOR_MAX];
    int other_count;
} Obstructions;

/* Zero it to start. */
typedef struct Prediction {
    Controls history[PREDICTION_HISTORY]; /* by sequence number */
    uint16_t sequence;                    /* of the newest */
    bool has_state;
    Excavator state; /* after the newest controls */

    Vec2 position_error; /* still shown, and shrinking */
    float heading_error, cab_error;
    Seconds eased_at;
} Prediction;

/* Numbers the controls, keeps them, and applies them. */
void prediction_advance(Prediction *prediction, Controls controls, const Obstructions *around);

/* Replays, on the snapshot's excavator, the controls that the server had not yet applied. */
void prediction_correct(Prediction *prediction, const SnapshotMessage *snapshot,
                        const Obstructions *around);

/* Where to draw it, `share` of the way through a tick with `controls` held: a key shows at once. */
Excavator prediction_show(Prediction *prediction, Controls controls, float share,
                          const Obstructions *around, Seconds now);
