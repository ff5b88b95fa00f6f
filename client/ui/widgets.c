#include "ui/widgets.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

static const float near_distance = 160;   /* more than any row of a list */
static const Seconds reaction_time = 0.5; /* also the longest double click */
static const Seconds double_press_time = 0.25;

static NavCommand read_command(const InputState *input)
{
    static const Button buttons[][4] = {
        [NAV_UP] = {KEY_UP, KEY_W, PAD_DPAD_UP, PAD_STICK_UP},
        [NAV_DOWN] = {KEY_DOWN, KEY_S, PAD_DPAD_DOWN, PAD_STICK_DOWN},
        [NAV_LEFT] = {KEY_LEFT, KEY_A, PAD_DPAD_LEFT, PAD_STICK_LEFT},
        [NAV_RIGHT] = {KEY_RIGHT, KEY_D, PAD_DPAD_RIGHT, PAD_STICK_RIGHT},
        [NAV_NEXT] = {KEY_TAB},
        [NAV_ACCEPT] = {KEY_ENTER, KEY_KP_ENTER, KEY_SPACE, PAD_A},
        [NAV_BACK] = {KEY_ESCAPE, PAD_B, PAD_START},
    };
    const bool has_shift = input->held[KEY_LEFT_SHIFT] || input->held[KEY_RIGHT_SHIFT];
    const NavCommand last = input->is_repeat ? NAV_PREVIOUS : NAV_BACK;
    for (NavCommand command = NAV_UP; input->stroke != BUTTON_NONE && command <= last; command++) {
        for (int i = 0; i < COUNT_OF(buttons[command]); i++) {
            if (buttons[command][i] == input->stroke) {
                return command == NAV_NEXT && has_shift ? NAV_PREVIOUS : command;
            }
        }
    }
    return NAV_NONE;
}

void widgets_new_page(Widgets *widgets, int focus, float scroll_offset)
{
    /* Until it has been measured, the content is taller than any screen. */
    widgets->scroll = (Scroll){.height = 1e6F, .offset = scroll_offset};
    widgets->shown_offset = scroll_offset;
    widgets->page_id++;
    widgets->last_pressed = BUTTON_NONE;
    widgets->edited.text = NULL;
    widgets_focus(widgets, focus);
    if (!widgets->is_expected) {
        widgets_hold_off(widgets, reaction_time);
    }
}

void widgets_expect(Widgets *widgets)
{
    widgets->is_expected = true;
    widgets->used_by = BUTTON_NONE;
    widgets->held_off_until = 0;
}

void widgets_hold_off(Widgets *widgets, Seconds duration)
{
    widgets->held_off_until = fmax(widgets->held_off_until, widgets->now + duration);
}

static bool is_held_off(const Widgets *widgets)
{
    return widgets->now < widgets->held_off_until;
}

/* A key that was down before the page opened does not repeat on it. */
static void read_stroke(Widgets *widgets)
{
    const InputState *input = widgets->input;
    const NavCommand command = read_command(input);
    bool is_ignored = command == NAV_ACCEPT && input->stroke == widgets->used_by &&
                      widgets->now < widgets->accept_held_off_until;
    if (input->is_repeat) {
        is_ignored |= input->stroke != widgets->last_pressed;
    } else if (is_held_off(widgets) && (command != NAV_NONE || input->stroke == MOUSE_LEFT)) {
        widgets_hold_off(widgets, reaction_time);
        is_ignored = true;
    } else if (input->stroke != BUTTON_NONE && !is_ignored) {
        widgets->last_pressed = input->stroke;
        widgets->accept_held_off_until = 0;
    }
    widgets->stroke = is_ignored ? BUTTON_NONE : input->stroke;
    widgets->command = is_ignored ? NAV_NONE : command;
}

void widgets_begin(Widgets *widgets, Canvas *canvas, const InputState *input, float dt)
{
    widgets->canvas = canvas;
    widgets->input = input;
    widgets->now += dt;
    widgets->was_used = widgets->was_cut = false;
    read_stroke(widgets);
    if (widgets->stroke == MOUSE_LEFT && fabsf(widgets->scroll.speed) > 100) {
        widgets->stroke = BUTTON_NONE; /* it only stops the list */
    }
    if (dt > 0) {
        scroll_update(&widgets->scroll, canvas, input, !widgets->press.is_sliding, dt);
    }
    widgets->has_scrolled = widgets->scroll.offset != widgets->shown_offset;
    widgets->extent = 0;
    memcpy(widgets->previous, widgets->items, (size_t)widgets->count * sizeof(Widget));
    widgets->previous_count = widgets->count;
    widgets->count = 0;
}

float widgets_scroll_begin(Widgets *widgets, Box view)
{
    const float scale = widgets->canvas->scale;
    widgets->scroll.view = view;
    scroll_by(&widgets->scroll, 0);
    widgets->shown_offset = widgets->scroll.offset;
    widgets->top = view.low.y - roundf(widgets->scroll.offset * scale) / scale;
    widgets->is_in_scroll = true;
    canvas_clip(widgets->canvas, &view);
    return widgets->top;
}

void widgets_scroll_end(Widgets *widgets, float bottom)
{
    widgets->extent = max_float(widgets->extent, bottom - widgets->top);
    widgets->is_in_scroll = false;
    canvas_clip(widgets->canvas, NULL);
}

bool widgets_is_near(const Widgets *widgets, Box box)
{
    return box_overlaps(box_grow(widgets->scroll.view, near_distance), box);
}

void widgets_focus(Widgets *widgets, int index)
{
    widgets->focus = index;
    widgets->focus_id = 0;
}

/* FNV-1a. */
static uint32_t hash_word(uint32_t hash, int64_t word)
{
    return (hash ^ (uint32_t)word) * 16777619U;
}

static uint32_t hash_pixel(uint32_t hash, Vec2 pixel)
{
    return hash_word(hash_word(hash, lrintf(pixel.x)), lrintf(pixel.y));
}

void widgets_identify(Widgets *widgets, const char *name, int number)
{
    widgets->next_id = hash_word(hash_word(2166136261U, widgets->page_id), number);
    while (*name) {
        widgets->next_id = hash_word(widgets->next_id, *name++);
    }
}

/* Its index, or -1. */
static int find_id(const Widgets *widgets, uint32_t id)
{
    int index = widgets->count - 1;
    while (index >= 0 && widgets->items[index].id != id) {
        index--;
    }
    return index;
}

/* For moving the focus, what is under the view comes after all that scrolls in it. */
static Box unscrolled_box(const Widgets *widgets, int index)
{
    Box box = widgets->items[index].box;
    if (!widgets->items[index].scrolls && box.low.y >= widgets->scroll.view.high.y) {
        const float shift = max_float(scroll_remaining(&widgets->scroll), 0);
        box = (Box){{box.low.x, box.low.y + shift}, {box.high.x, box.high.y + shift}};
    }
    return box;
}

/* The nearest widget in a direction, wrapping round at the edge. */
static int neighbour(const Widgets *widgets, Vec2 direction)
{
    const Box from = unscrolled_box(widgets, widgets->focus);
    int best = widgets->focus;
    float best_cost = INFINITY;
    for (int i = 0; i < widgets->count; i++) {
        const Box to = unscrolled_box(widgets, i);
        const Vec2 gap = vec2_sub(box_clamp(to, box_middle(from)), box_middle(from));
        const float along = vec2_dot(vec2_sub(box_middle(to), box_middle(from)), direction);
        const float aside = fabsf(vec2_cross(gap, direction));
        const bool is_in_line = direction.x == 0 ? fabsf(vec2_dot(gap, direction)) > 1 : aside == 0;
        const float cost = along + 2 * aside + (along < 0 ? 1e5F : 0);
        if (i != widgets->focus && is_in_line && cost < best_cost) {
            best = i;
            best_cost = cost;
        }
    }
    return best;
}

/* How far the pointer is from its latest press, in units. */
static Vec2 travel_of(const Widgets *widgets)
{
    return canvas_from_pixel(widgets->canvas,
                             vec2_sub(widgets->input->cursor, widgets->press.pixel));
}

static void end_press(Widgets *widgets)
{
    const InputState *input = widgets->input;
    const bool is_swipe =
        !widgets->press.is_sliding && vec2_length(travel_of(widgets)) > SWIPE_DISTANCE;
    if (!input->held[MOUSE_LEFT] || is_swipe) {
        widgets->press = (PointerPress){.pixel = widgets->press.pixel};
    }
}

/* Keys bring the focus into view. From a button that does not scroll, they show what is left. */
static void follow_focus(Widgets *widgets)
{
    const Widget *focused = &widgets->items[widgets->focus];
    const int step = (widgets->command == NAV_DOWN) - (widgets->command == NAV_UP);
    if (!focused->scrolls) {
        scroll_by(&widgets->scroll, near_distance * (float)step);
    } else if (widgets->input->typed_count > 0 ||
               (widgets->stroke != BUTTON_NONE && widgets->stroke != MOUSE_LEFT)) {
        scroll_reveal(&widgets->scroll, box_grow(focused->box, 20));
    }
}

void widgets_end(Widgets *widgets)
{
    static const Vec2 directions[] = {
        [NAV_UP] = {0, -1}, [NAV_DOWN] = {0, 1}, [NAV_LEFT] = {-1, 0}, [NAV_RIGHT] = {1, 0}};
    assert(widgets->count > 0);
    widgets_scroll_end(widgets, widgets->top);
    widgets->scroll.height = widgets->extent;
    scroll_draw_bar(&widgets->scroll, widgets->canvas);
    end_press(widgets);
    const NavCommand command = widgets->command;
    const int found = find_id(widgets, widgets->focus_id);
    /* Enter, pressed again, would land on a control that the player has not seen take the focus. */
    if (found < 0 && (widgets->is_expected || widgets->was_used)) {
        widgets->accept_held_off_until = widgets->now + double_press_time;
    } else if (found < 0 && widgets->focus_id && !widgets->has_scrolled) {
        widgets_hold_off(widgets, reaction_time);
    }
    widgets->focus = found < 0 ? clamp_int(widgets->focus, 0, widgets->count - 1) : found;
    if (command >= NAV_UP && command <= NAV_RIGHT) {
        widgets->focus = neighbour(widgets, directions[command]);
    } else if (command == NAV_NEXT || command == NAV_PREVIOUS) {
        widgets->focus += command == NAV_NEXT ? 1 : widgets->count - 1;
        widgets->focus %= widgets->count;
    }
    follow_focus(widgets);
    widgets->focus_id = widgets->items[widgets->focus].id;
    widgets->is_typing = widgets->items[widgets->focus].is_field;
    widgets->is_expected = widgets->was_used || command == NAV_BACK;
    if (widgets->is_expected) {
        widgets->used_by = widgets->stroke != BUTTON_NONE ? widgets->stroke : MOUSE_LEFT;
    }
}

bool widgets_take(Widgets *widgets, NavCommand command)
{
    const bool is_given = widgets->command == command;
    widgets->command = is_given ? NAV_NONE : widgets->command;
    return is_given;
}

static const Widget *add_widget(Widgets *widgets, Box box, const char *label, bool is_field)
{
    assert(widgets->count < WIDGETS_MAX);
    if (!widgets->next_id) {
        widgets_identify(widgets, label, 0);
    }
    uint32_t id = widgets->next_id;
    while (find_id(widgets, id) >= 0) {
        id++;
    }
    widgets->next_id = 0;
    const float scale = widgets->canvas->scale;
    const uint32_t placed_id =
        hash_pixel(hash_pixel(id, vec2_scale(box.low, scale)), vec2_scale(box.high, scale));
    Widget *widget = &widgets->items[widgets->count++];
    *widget =
        (Widget){id, placed_id, box, is_field, widgets->is_in_scroll, .placed_at = widgets->now};
    if (widget->scrolls) {
        widgets->extent = max_float(widgets->extent, box.high.y - widgets->top);
        widget->placed_at -=
            widgets->has_scrolled ? reaction_time + 1 : 0; /* the player moved it */
    }
    widget->follows_click = widgets->is_expected && widgets->used_by == MOUSE_LEFT;
    for (const Widget *old = widgets->previous; old < widgets->previous + widgets->previous_count;
         old++) {
        if (old->placed_id == placed_id) {
            widget->placed_at = old->placed_at;
            widget->follows_click = old->follows_click;
        }
    }
    return widget;
}

/* What a click has brought is ready at once, except for the second half of a double click. */
static bool is_ready(const Widgets *widgets, const Widget *widget)
{
    return widgets->now - widget->placed_at >= reaction_time ||
           (widget->follows_click && vec2_length(travel_of(widgets)) > SWIPE_DISTANCE);
}

WidgetState widgets_declare(Widgets *widgets, Box box, const char *label, bool is_field)
{
    const InputState *input = widgets->input;
    const Widget *widget = add_widget(widgets, box, label, is_field);
    PointerPress *press = &widgets->press;
    const Box view = widget->scrolls ? widgets->scroll.view : box;
    const Vec2 cursor = canvas_from_pixel(widgets->canvas, input->cursor);
    WidgetState state = {.cursor = cursor,
                         .is_hovered = input->has_cursor && box_contains(box, cursor) &&
                                       box_contains(view, cursor) && !widgets->scroll.is_swiped};
    if (state.is_hovered && widgets->stroke == MOUSE_LEFT && is_ready(widgets, widget)) {
        *press = (PointerPress){input->cursor, .placed_id = widget->placed_id};
    }
    state.travel = travel_of(widgets);
    state.is_held = press->placed_id == widget->placed_id;
    state.is_clicked = state.is_held && state.is_hovered && input->is_released &&
                       vec2_length(state.travel) <= SWIPE_DISTANCE;

    /* Hovering moves the focus, but never into or out of a text field or a drag. */
    const bool stays = is_field || widgets->is_typing || press->is_sliding || is_held_off(widgets);
    if (state.is_clicked || (state.is_held && press->is_sliding) ||
        (state.is_hovered && input->has_moved && !stays)) {
        widgets->focus_id = widget->id;
    }
    state.has_focus =
        widgets->focus_id ? widgets->focus_id == widget->id : widgets->focus == widgets->count - 1;
    state.is_activated = state.is_clicked || (box_overlaps(view, box) && state.has_focus &&
                                              widgets_take(widgets, NAV_ACCEPT));
    widgets->was_used |= state.is_activated;
    return state;
}

WidgetState widgets_custom(Widgets *widgets, Box box, const char *label)
{
    WidgetState state = widgets_declare(widgets, box, label, false);
    state.has_focus &= !is_held_off(widgets); /* so it lights up when it is ready */
    return state;
}
