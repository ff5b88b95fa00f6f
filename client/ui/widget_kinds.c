/* Buttons, choosers, sliders and text fields. widgets.c has the focus and the presses. */
#include <string.h>

#include "base/utf8.h"
#include "ui/line_edit.h"
#include "ui/widgets.h"

static const float inset = 16;
static const float label_fraction = 0.38F;
static const float max_label_width = 270;
static const float slide_distance = 6;

static bool consume_command(Widgets *widgets, WidgetState state, NavCommand command)
{
    return state.has_focus && widgets_take(widgets, command);
}

static TextStyle style_for(Box box, Colour colour, Align align)
{
    const float height = box.high.y - box.low.y;
    const float size =
        clamp_float(0.4F * height, 14, height < 60 || box.high.x - box.low.x < 120 ? 18 : 24);
    return (TextStyle){colour, size, align, box.high.x - box.low.x - inset, .is_bold = true};
}

bool widgets_button(Widgets *widgets, Box box, const char *label, const char *detail)
{
    Canvas *canvas = widgets->canvas;
    const WidgetState state = widgets_custom(widgets, box, label);
    TextStyle style = style_for(box, state.has_focus ? THEME_INK : THEME_CREAM, ALIGN_CENTRE);
    const Colour resting = colour_mix(THEME_BUTTON, THEME_CREAM, state.is_hovered ? 0.1F : 0);
    const Colour face = state.has_focus ? THEME_GOLD : resting;
    canvas_box(canvas, box, 10, colour_mix(face, 0x301800FF, 0.35F));
    box.high.y -= 4;
    canvas_box(canvas, box, 10, face);
    const Vec2 middle = box_middle(box);
    if (detail) {
        const TextStyle small = {state.has_focus ? THEME_INK : THEME_DIM, 13, ALIGN_RIGHT,
                                 .max_width = 0.65F * style.max_width};
        style.max_width -=
            24 + text_draw_fitted(canvas, (Vec2){box.high.x - inset, middle.y}, small, detail, 11);
        style.align = ALIGN_LEFT;
    }
    text_draw_fitted(canvas, detail ? (Vec2){box.low.x + inset, middle.y} : middle, style, label,
                     11);
    return state.is_activated;
}

/* Draws a row's frame and label, and returns the part that is left for its value. */
static Box draw_row(Canvas *canvas, Box box, const char *label, bool has_focus)
{
    if (has_focus) {
        canvas_box(canvas, box, 10, THEME_GOLD);
    }
    canvas_box(canvas, box_grow(box, has_focus ? -2 : 0), has_focus ? 8 : 10, THEME_ROW);
    const float width = box.high.x - box.low.x;
    const TextStyle style = {has_focus ? THEME_CREAM : THEME_DIM, 16, .max_width = 0.36F * width};
    const float used =
        text_draw_fitted(canvas, (Vec2){box.low.x + inset, box_middle(box).y}, style, label, 11);
    const float left = clamp_float(label_fraction * width, used + 2 * inset, max_label_width);
    return (Box){{box.low.x + left, box.low.y}, {box.high.x - inset, box.high.y}};
}

bool widgets_chooser(Widgets *widgets, Box box, const char *label, const char *shown, int *index,
                     int count)
{
    Canvas *canvas = widgets->canvas;
    const WidgetState state = widgets_custom(widgets, box, label);
    const Box value = draw_row(canvas, box, label, state.has_focus);
    const Vec2 middle = box_middle(value);
    const TextStyle style = {THEME_CREAM, 17, ALIGN_CENTRE, value.high.x - value.low.x - 28,
                             .is_bold = true};
    text_draw_fitted(canvas, middle, style, shown, 11);

    int chosen = state.is_activated ? (*index + 1) % count : *index;
    for (int step = -1; step <= 1; step += 2) {
        const Vec2 arrow = {step < 0 ? value.low.x + 6 : value.high.x - 6, middle.y};
        const int next = clamp_int(*index + step, 0, count - 1);
        const Colour live = state.has_focus ? THEME_GOLD : THEME_DIM;
        theme_arrowhead(canvas, arrow, 8, (Vec2){(float)step, 0},
                        next == *index ? THEME_WELL : live);
        if (consume_command(widgets, state, step < 0 ? NAV_LEFT : NAV_RIGHT) ||
            (state.is_clicked && fabsf(state.cursor.x - arrow.x) < 32)) {
            chosen = next;
        }
    }
    const bool has_changed = chosen != *index;
    widgets->was_used |= has_changed;
    *index = chosen;
    return has_changed;
}

void widgets_switch(Widgets *widgets, Box box, const char *label, bool *is_on)
{
    int index = *is_on;
    widgets_chooser(widgets, box, label, *is_on ? "On" : "Off", &index, 2);
    *is_on = index;
}

void widgets_slider(Widgets *widgets, Box box, const char *label, int *percent)
{
    Canvas *canvas = widgets->canvas;
    const WidgetState state = widgets_custom(widgets, box, label);
    const Box value = draw_row(canvas, box, label, state.has_focus);
    const float y = box_middle(value).y;
    const Box track = {{value.low.x + 4, y - 4}, {value.high.x - 64, y + 4}};
    const int before = *percent;
    /* A swipe that only starts on it, or crosses it, leaves it alone. */
    const bool is_on_track = state.is_held && state.cursor.x - state.travel.x > value.low.x - inset;
    widgets->press.is_sliding |=
        is_on_track && fabsf(state.travel.x) > slide_distance + 2 * fabsf(state.travel.y);
    if (is_on_track && (widgets->press.is_sliding || state.is_clicked)) {
        const float fraction = (state.cursor.x - track.low.x) / (track.high.x - track.low.x);
        *percent = 5 * (int)lrintf(20 * fraction);
    }
    *percent += 5 * (consume_command(widgets, state, NAV_RIGHT) -
                     consume_command(widgets, state, NAV_LEFT));
    *percent = clamp_int(*percent, 0, 100);
    widgets->was_used |= *percent != before;

    const float fraction = (float)*percent / 100;
    theme_bar(canvas, track, fraction, THEME_GOLD);
    canvas_disc(canvas, (Vec2){vec2_lerp(track.low, track.high, fraction).x, y}, 9, THEME_CREAM);
    text_draw_format(canvas, (Vec2){value.high.x, y},
                     (TextStyle){THEME_CREAM, 16, ALIGN_RIGHT, .is_bold = true}, "%d%%", *percent);
}

/* One star a character. Returns where the caret is among them. */
static size_t mask_text(char *stars, size_t size, const char *text, size_t caret)
{
    size_t count = 0;
    size_t index = 0;
    for (const char *cursor = text; *cursor && count + 1 < size; utf8_next(&cursor)) {
        index += cursor < text + caret;
        stars[count++] = '*';
    }
    stars[count] = '\0';
    return index;
}

bool widgets_field(Widgets *widgets, Box box, TextField field)
{
    Canvas *canvas = widgets->canvas;
    const WidgetState state = widgets_declare(widgets, box, field.label, true);
    if (state.has_focus) {
        widgets->caret = widgets->edited.text == field.text ? widgets->caret : strlen(field.text);
        widgets->edited = field;
        if (widgets->is_typing) {
            widgets->was_cut =
                !line_edit_apply(field.text, field.size, &widgets->caret, widgets->input);
        }
        consume_command(widgets, state, NAV_LEFT);
        consume_command(widgets, state, NAV_RIGHT);
    }

    const Box value = draw_row(canvas, box, field.label, state.has_focus);
    const Vec2 start = {value.low.x, box_middle(value).y};
    const TextStyle style = {THEME_CREAM, 17, .max_width = value.high.x - value.low.x};
    char stars[256];
    const size_t caret = mask_text(stars, sizeof stars, field.text, widgets->caret);
    const char *shown = field.is_secret ? stars : field.text;
    canvas_box(canvas, (Box){{start.x - 10, box.low.y + 6}, {box.high.x - 6, box.high.y - 6}}, 6,
               0x00000050);
    if (!*shown && field.placeholder) {
        const TextStyle hint = {colour_fade(THEME_DIM, 0.6F), 15, .max_width = style.max_width};
        text_draw_fitted(canvas, (Vec2){start.x + 4, start.y}, hint, field.placeholder, 11);
    }
    if (state.has_focus) {
        line_edit_draw(canvas, start, style, shown, field.is_secret ? caret : widgets->caret);
    } else {
        text_draw(canvas, start, style, shown);
    }
    return state.is_activated && !state.is_clicked;
}
