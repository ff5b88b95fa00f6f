#include "hud/replay_controls.h"

#include "session/round_stats.h"
#include "ui/theme.h"

enum { MOST_HALVINGS = 3, MOST_DOUBLINGS = 4 };

static const Seconds seek_step = 5;

static Box panel_of(const Canvas *canvas)
{
    return (Box){{THEME_MARGIN, canvas->size.y - 100}, {canvas->size.x - 250, canvas->size.y - 60}};
}

static Box track_of(const Canvas *canvas)
{
    const Box panel = panel_of(canvas);
    return (Box){{panel.low.x + 112, panel.low.y + 16}, {panel.high.x - 150, panel.high.y - 16}};
}

float timeline_advance(Timeline *timeline, float dt)
{
    const Seconds before = timeline->at;
    timeline->has_jumped = false;
    if (!timeline->is_paused && !timeline->is_grabbed) {
        timeline->at = fmin(before + ldexp(dt, timeline->doublings), timeline->length);
        timeline->is_paused = timeline->at == timeline->length;
    }
    return (float)(timeline->at - before);
}

static void seek(Timeline *timeline, Seconds at)
{
    at = fmin(fmax(at, 0), timeline->length);
    timeline->has_jumped |= at != timeline->at;
    timeline->at = at;
}

void timeline_control(Timeline *timeline, const Canvas *canvas, const Bindings *bindings,
                      const Devices *devices)
{
    const Box panel = panel_of(canvas);
    const Box track = track_of(canvas);
    const Vec2 cursor = canvas_from_pixel(canvas, devices->cursor);
    const bool is_clicked = devices_pressed(devices, BUTTON_MOUSE);
    timeline->is_grabbed = (timeline->is_grabbed && devices->held[BUTTON_MOUSE]) ||
                           (is_clicked && box_contains(box_grow(track, 16), cursor));
    if (timeline->is_grabbed) {
        seek(timeline, timeline->length * (cursor.x - track.low.x) / (track.high.x - track.low.x));
    }
    if (bindings_pressed(bindings, devices, ACTION_PAUSE) ||
        (is_clicked && box_contains(box_at(panel.low.x, panel.low.y, 44, 40), cursor))) {
        timeline->is_paused = !timeline->is_paused;
        seek(timeline, timeline->at == timeline->length ? 0 : timeline->at);
    }
    const int steps = bindings_pressed(bindings, devices, ACTION_SKIP) -
                      bindings_pressed(bindings, devices, ACTION_REWIND);
    seek(timeline, timeline->at + ldexp(seek_step * steps, timeline->doublings));
    timeline->doublings += bindings_pressed(bindings, devices, ACTION_FASTER) -
                           bindings_pressed(bindings, devices, ACTION_SLOWER);
    timeline->doublings = clamp_int(timeline->doublings, -MOST_HALVINGS, MOST_DOUBLINGS);
}

void timeline_draw(Canvas *canvas, const Timeline *timeline)
{
    const Box panel = panel_of(canvas);
    const Box track = track_of(canvas);
    const Vec2 button = {panel.low.x + 24, box_middle(panel).y};
    const float share = timeline->length > 0 ? (float)(timeline->at / timeline->length) : 1;
    canvas_box(canvas, panel, 10, THEME_GLASS);
    if (timeline->is_paused) {
        theme_dart(canvas, button, 11, (Vec2){1, 0}, THEME_CREAM);
    } else {
        canvas_box(canvas, box_at(button.x - 7, button.y - 8, 5, 16), 1, THEME_CREAM);
        canvas_box(canvas, box_at(button.x + 2, button.y - 8, 5, 16), 1, THEME_CREAM);
    }
    pen_print(canvas, (Vec2){button.x + 46, button.y},
              (Pen){THEME_GOLD, 15, ALIGN_CENTRE, .is_bold = true},
              timeline->doublings < 0 ? "1/%d×" : "%d×", 1 << abs(timeline->doublings));
    theme_bar(canvas, track, share, THEME_GOLD);
    canvas_disc(canvas, (Vec2){vec2_lerp(track.low, track.high, share).x, button.y}, 8,
                THEME_CREAM);
    pen_print(canvas, (Vec2){(track.high.x + panel.high.x) / 2 + 4, button.y},
              (Pen){THEME_CREAM, 14, .align = ALIGN_CENTRE}, "%s / %s",
              standing_clock(timeline->at, false).text,
              standing_clock(timeline->length, false).text);
}
