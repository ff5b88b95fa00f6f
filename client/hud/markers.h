/* What is pinned to things in the world: names, pointers, and the flock's direction. */
#pragma once

#include "hud/marker_targets.h"
#include "ui/canvas.h"

typedef struct Pin {
    Vec2 place; /* on the canvas */
    Vec2 way;   /* from there towards the thing */
    bool is_in_view;
} Pin;

/* Above the point if that is within `frame`, and otherwise on the frame, on the side to turn to. */
Pin markers_pin(const Canvas *canvas, const Camera *camera, Box frame, vec3s point);

void markers_draw(Canvas *canvas, const HudContext *context, const MarkerTargets *targets);
