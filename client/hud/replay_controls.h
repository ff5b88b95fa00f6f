/* Where a replay has got to, and the keys and the bar that move it. */
#pragma once

#include "base/tick.h"
#include "input/bindings.h"
#include "ui/canvas.h"

/* Start with only the length set. */
typedef struct Timeline {
    Seconds length, at;
    int doublings; /* of the speed */
    bool is_paused;
    bool is_grabbed; /* by the mouse */
    bool has_jumped; /* in this frame */
} Timeline;

/* Moves on by a frame, and stops at the end. Returns how much of the recording went by. */
float timeline_advance(Timeline *timeline, float dt);

/* After advancing. */
void timeline_control(Timeline *timeline, const Canvas *canvas, const Bindings *bindings,
                      const Devices *devices);

void timeline_draw(Canvas *canvas, const Timeline *timeline);
