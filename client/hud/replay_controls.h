/* A replay's position, speed, seek bar and keys. */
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

/* Stops at the end. Returns the seconds of recording played. */
float replay_controls_advance(ReplayControls *controls, float dt);

/* Call after replay_controls_advance. */
void replay_controls_input(ReplayControls *controls, const Canvas *canvas, const Bindings *bindings,
                           const InputState *input);

void replay_controls_draw(Canvas *canvas, const ReplayControls *controls);
