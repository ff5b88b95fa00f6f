/* A region whose content moves up and down: by a swipe, the wheel or a pad's right stick. */
#pragma once

#include "input/input_state.h"
#include "ui/canvas.h"

enum { SWIPE_DISTANCE = 20 }; /* a press that moves further is no click */

typedef struct Scroll {
    Box view;
    float height; /* of the content */
    float offset; /* of the view, from the content's top */
    float speed;  /* units a second, which a swipe leaves it with */
    float grab_y; /* where the pointer went down */
    bool is_grabbed, is_swiped;
} Scroll;

/* Takes a frame of input. `may_swipe` is false while something else has the pointer. */
void scroll_update(Scroll *scroll, const Canvas *canvas, const InputState *input, bool may_swipe,
                   float dt);

/* How far the content could still move up. */
float scroll_remaining(const Scroll *scroll);

/* Keeps the view within the content. */
void scroll_by(Scroll *scroll, float distance);

/* Moves as little as shows this box of the canvas. */
void scroll_reveal(Scroll *scroll, Box box);

/* At the view's right side, unless all of the content shows. */
void scroll_draw_bar(const Scroll *scroll, Canvas *canvas);
