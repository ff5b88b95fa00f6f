/* World markers: name tags, off-screen pointers, and the flock's direction. */
#pragma once

#include "hud/hud_layout.h"

typedef struct Pin {
    Vec2 at;        /* on the canvas */
    Vec2 direction; /* towards the target */
    bool is_in_view;
} Pin;

/* On the point if that is on the screen, and otherwise on its edge, on the side to turn to. */
Pin markers_pin(const Canvas *canvas, const Camera *camera, vec3s point);

typedef struct Markers {
    Placement house, mob, unseen, strays[MAX_MARKED_STRAYS], arrow, names[EXCAVATOR_MAX];
} Markers;

/* The pins matter more than a hint, and the arrow and the names less. */
void markers_draw_pins(HudLayout *layout, Markers *markers, const HudContext *ctx,
                       const MarkerTargets *targets);
void markers_draw_labels(HudLayout *layout, Markers *markers, const HudContext *ctx,
                         const MarkerTargets *targets);
