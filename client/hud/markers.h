/* World markers: name tags, off-screen pointers, and the flock's direction. */
#pragma once

#include "hud/marker_targets.h"

typedef struct Pin {
    Vec2 at;        /* on the canvas */
    Vec2 direction; /* towards the target */
    bool is_in_view;
} Pin;

/* Above the point if that is within `frame`, and otherwise on the frame, on the side to turn to. */
Pin markers_pin(const Canvas *canvas, const Camera *camera, Box frame, vec3s point);

typedef struct PinList {
    Vec2 points[MAX_MARKED_STRAYS + 1];
    int count;
} PinList;

/* Moves the pin back along its direction until it is clear of those in the list, and adds it. */
Pin markers_separate(PinList *pins, Pin pin);

void markers_draw(Canvas *canvas, const HudContext *ctx, const MarkerTargets *targets);
