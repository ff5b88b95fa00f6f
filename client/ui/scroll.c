#include "ui/scroll.h"

#include "ui/theme.h"

static const float notch_distance = 60;
static const float stick_speed = 700;
static const float grip = 20;    /* a second: how soon the speed is the finger's */
static const float friction = 4; /* a second */

void scroll_update(Scroll *scroll, const Canvas *canvas, const InputState *input, bool may_swipe,
                   float dt)
{
    const Vec2 cursor = canvas_from_pixel(canvas, input->cursor);
    const bool is_over = box_contains(scroll->view, cursor);
    if (input->stroke == MOUSE_LEFT) {
        scroll->grab_y = cursor.y;
        scroll->is_grabbed = is_over;
        scroll->speed = 0;
    }
    scroll->is_swiped |=
        scroll->is_grabbed && may_swipe && fabsf(cursor.y - scroll->grab_y) > SWIPE_DISTANCE;
    const float moved = scroll->is_swiped ? -input->drag.y / canvas->scale : scroll->speed * dt;
    const float kept = expf(-dt * (scroll->is_swiped ? grip : friction));
    scroll->speed = kept * scroll->speed + (scroll->is_swiped ? (1 - kept) * moved / dt : 0);
    scroll_by(scroll, moved - (is_over ? notch_distance * input->wheel : 0) -
                          stick_speed * dt * input->sticks.right.y);
    if (fabsf(scroll->speed) < 20 || scroll->offset == 0 || scroll_remaining(scroll) < 1) {
        scroll->speed = 0;
    }
    scroll->is_grabbed &= input->held[MOUSE_LEFT];
    scroll->is_swiped &= scroll->is_grabbed;
}

float scroll_remaining(const Scroll *scroll)
{
    return scroll->height - scroll->offset - (scroll->view.high.y - scroll->view.low.y);
}

void scroll_by(Scroll *scroll, float distance)
{
    scroll->offset = max_float(scroll->offset + min_float(distance, scroll_remaining(scroll)), 0);
}

void scroll_reveal(Scroll *scroll, Box box)
{
    scroll_by(scroll, min_float(max_float(box.high.y - scroll->view.high.y, 0),
                                box.low.y - scroll->view.low.y));
}

void scroll_draw_bar(const Scroll *scroll, Canvas *canvas)
{
    const Box view = scroll->view;
    const float shown = view.high.y - view.low.y;
    if (scroll->height > shown + 1) {
        const float length = max_float(shown * shown / scroll->height, 24);
        const float top = view.low.y + (shown - length) * scroll->offset / (scroll->height - shown);
        canvas_box(canvas, box_at(view.high.x - 9, view.low.y, 5, shown), 2, THEME_WELL);
        canvas_box(canvas, box_at(view.high.x - 9, top, 5, length), 2, THEME_DIM);
    }
}
