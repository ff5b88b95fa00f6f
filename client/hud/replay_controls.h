/* Where a replay has got to, and the keys and the bar that move it. */
#pragma once

#include "base/tick.h"
#include "input/bindings.h"
#include "ui/canvas.h"

/* Start with only the length set. */
typedef struct ReplayControls {
    Seconds length, at;
    int doublings; /* of the speed */
    bool is_paused;
    bool is_grabbed; /* by the mouse */
    bool has_jumped; /* in this frame */
} ReplayControls;

/* Moves on by a frame, and stops at the end. Returns how much of the recording went by. */
float replay_controls_advance(ReplayControls *replay_controls, float dt);

/* After advancing. */
void replay_controls_input(ReplayControls *replay_controls, const Canvas *canvas,
                           const Bindings *bindings, const InputState *input);

void replay_controls_draw(Canvas *canvas, const ReplayControls *replay_controls);
