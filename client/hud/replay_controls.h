/* A replay's position, speed, seek bar and keys. */
#pragma once

#include "base/tick.h"
#include "input/bindings.h"
#include "ui/canvas.h"

enum { REPLAY_MAX_MARKS = 64 };

/* Start with only the length and the marks set. */
typedef struct ReplayControls {
    Seconds length, at;
    Seconds marks[REPLAY_MAX_MARKS]; /* where rounds start */
    int mark_count;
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

Box replay_controls_box(const Canvas *canvas);
void replay_controls_draw(Canvas *canvas, const ReplayControls *controls);
