#include "hud/replay_controls.h"

#include <stdlib.h>

#include "hud/icons.h"
#include "session/round_stats.h"

enum { MAX_HALVINGS = 3, MAX_DOUBLINGS = 4 };

static const Seconds seek_step = 5;

Box replay_controls_box(const Canvas *canvas)
{
    return (Box){{THEME_MARGIN, canvas->size.y - 100}, {canvas->size.x - 250, canvas->size.y - 60}};
}

static Box track_of(const Canvas *canvas)
{
    const Box panel = replay_controls_box(canvas);
    return (Box){{panel.low.x + 112, panel.low.y + 16}, {panel.high.x - 150, panel.high.y - 16}};
}

float replay_controls_advance(ReplayControls *controls, float dt)
{
    const Seconds before = controls->at;
    controls->has_jumped = false;
    if (!controls->is_paused && !controls->is_grabbed) {
        controls->at = fmin(before + ldexp(dt, controls->doublings), controls->length);
        controls->is_paused = controls->at == controls->length;
    }
    return (float)(controls->at - before);
}

static void seek(ReplayControls *controls, Seconds at)
{
    at = fmin(fmax(at, 0), controls->length);
    controls->has_jumped |= at != controls->at;
    controls->at = at;
}

void replay_controls_input(ReplayControls *controls, const Canvas *canvas, const Bindings *bindings,
                           const InputState *input)
{
    const Box panel = replay_controls_box(canvas);
    const Box track = track_of(canvas);
    const Vec2 cursor = canvas_from_pixel(canvas, input->cursor);
    const bool is_clicked = input_state_pressed(input, MOUSE_LEFT);
    controls->is_grabbed = (controls->is_grabbed && input->held[MOUSE_LEFT]) ||
                           (is_clicked && box_contains(box_grow(track, 16), cursor));
    if (controls->is_grabbed) {
        seek(controls, controls->length * (cursor.x - track.low.x) / (track.high.x - track.low.x));
    }
    if (bindings_pressed(bindings, input, ACTION_PAUSE) ||
        (is_clicked && box_contains(box_at(panel.low.x, panel.low.y, 44, 40), cursor))) {
        controls->is_paused = !controls->is_paused;
        seek(controls, controls->at == controls->length ? 0 : controls->at);
    }
    const int steps = bindings_pressed(bindings, input, ACTION_SKIP) -
                      bindings_pressed(bindings, input, ACTION_REWIND);
    seek(controls, controls->at + ldexp(seek_step * steps, controls->doublings));
    controls->doublings += bindings_pressed(bindings, input, ACTION_FASTER) -
                           bindings_pressed(bindings, input, ACTION_SLOWER);
    controls->doublings = clamp_int(controls->doublings, -MAX_HALVINGS, MAX_DOUBLINGS);
}

void replay_controls_draw(Canvas *canvas, const ReplayControls *controls)
{
    const Box panel = replay_controls_box(canvas);
    const Box track = track_of(canvas);
    const Vec2 button = {panel.low.x + 24, box_middle(panel).y};
    const float fraction = controls->length > 0 ? (float)(controls->at / controls->length) : 1;
    canvas_box(canvas, panel, 10, THEME_GLASS);
    if (controls->is_paused) {
        icons_dart(canvas, button, 11, (Vec2){1, 0}, THEME_CREAM);
    } else {
        canvas_box(canvas, box_at(button.x - 7, button.y - 8, 5, 16), 1, THEME_CREAM);
        canvas_box(canvas, box_at(button.x + 2, button.y - 8, 5, 16), 1, THEME_CREAM);
    }
    text_draw_format(canvas, (Vec2){button.x + 46, button.y},
                     (TextStyle){THEME_GOLD, 15, ALIGN_CENTRE, .is_bold = true},
                     controls->doublings < 0 ? "1/%d×" : "%d×", 1 << abs(controls->doublings));
    theme_bar(canvas, track, fraction, THEME_GOLD);
    for (int i = 0; i < controls->mark_count; i++) {
        const Vec2 at =
            vec2_lerp(track.low, track.high, (float)(controls->marks[i] / controls->length));
        canvas_box(canvas, box_at(at.x - 1, button.y - 10, 3, 20), 1, THEME_CREAM);
    }
    canvas_disc(canvas, (Vec2){vec2_lerp(track.low, track.high, fraction).x, button.y}, 8,
                THEME_CREAM);
    text_draw_format(canvas, (Vec2){(track.high.x + panel.high.x) / 2 + 4, button.y},
                     (TextStyle){THEME_CREAM, 14, .align = ALIGN_CENTRE}, "%s / %s",
                     round_stats_clock(controls->at, false).text,
                     round_stats_clock(controls->length, false).text);
}
