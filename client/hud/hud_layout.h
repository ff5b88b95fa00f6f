/* Finds room on the screen for whatever floats over a match. Each frame, the fixed panels and the
 * play are marked as taken. Each item then gets the free box nearest to its home, and takes it. */
#pragma once

#include "hud/marker_targets.h"

enum { HUD_LAYOUT_MAX_BOXES = 256 };

/* What a box holds, from the least harm to cover to the most. */
typedef enum Layer {
    LAYER_NONE,
    LAYER_DISTANT, /* other sheep than the mob */
    LAYER_PLAY,    /* the mob, the houses, and the excavators with their buckets */
    LAYER_HUD,
} Layer;

typedef struct HudLayout {
    Canvas *canvas;
    int frame;
    Box boxes[HUD_LAYOUT_MAX_BOXES];
    Layer layers[HUD_LAYOUT_MAX_BOXES];
    int count;
} HudLayout;

/* Where an item is. Keep it from frame to frame, so that the item does not jump about. */
typedef struct Placement {
    Box box;
    Vec2 offset; /* from its home */
    int shape, content;
    int first_frame, last_frame; /* of its present stay on the screen */
} Placement;

typedef struct HudItem {
    Box home;

    /* Or, for text that can be wrapped or cut: its home in each of several shapes, the best first.
     */
    Box (*shape_home)(const void *context, int shape);
    const void *context;
    int shapes;
    int content; /* when this changes, it starts again from its home */

    float reach;     /* how far it may be from its home; 0 for anywhere */
    Layer may_cover; /* if there is no other room */
} HudItem;

void hud_layout_begin(HudLayout *layout, Canvas *canvas);
void hud_layout_take(HudLayout *layout, Box box, Layer layer);

/* Takes the bounds of all that the canvas has gained since it had `first` vertices. */
void hud_layout_take_drawn(HudLayout *layout, int first);

void hud_layout_take_play(HudLayout *layout, const HudContext *ctx, const SheepGroup *mob);

/* False if there is no room. Text stays where it was until something comes under it; any other
 * item goes back to its home as soon as it can. */
bool hud_layout_place(HudLayout *layout, Placement *placement, HudItem item);

/* The canvas's bounds of an upright box on the ground. Empty if it reaches behind the camera. */
Box hud_layout_bounds(const Canvas *canvas, const Camera *camera, Vec2 ground, float radius,
                      float height);
Box hud_layout_house(const Canvas *canvas, const Camera *camera, const House *house);
