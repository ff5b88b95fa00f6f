#include "input/input_state.h"

#include <string.h>

void devices_push(Devices *devices, Signal signal)
{
    const bool has_button = signal.kind <= SIGNAL_RELEASE;
    if (has_button && (signal.button <= BUTTON_NONE || signal.button >= BUTTON_COUNT)) {
        return;
    }
    /* Repeats that come faster than frames must not pile up in front of the release. */
    for (int i = 0; signal.kind == SIGNAL_REPEAT && i < devices->queued; i++) {
        if (devices->queue[i].kind == SIGNAL_REPEAT) {
            return;
        }
    }
    Signal *last = &devices->queue[max_int(devices->queued - 1, 0)];
    if (devices->queued == DEVICES_QUEUE) {
        *last = (Signal){.kind = SIGNAL_FOCUS_LOST}; /* what is dropped may be a release */
    } else if (devices->queued > 0 && signal.kind == SIGNAL_CURSOR && last->kind == SIGNAL_CURSOR) {
        *last = signal;
    } else {
        devices->queue[devices->queued++] = signal;
    }
}

Signal devices_cursor_signal(Vec2 place, Vec2 window_size, Vec2 pixels)
{
    if (window_size.x <= 0 || window_size.y <= 0) {
        return (Signal){.kind = SIGNAL_CURSOR_GONE};
    }
    return (Signal){SIGNAL_CURSOR, .place = {place.x * pixels.x / window_size.x,
                                             place.y * pixels.y / window_size.y}};
}

static bool prints(Button button)
{
    return button <= GLFW_KEY_WORLD_2 || (button >= GLFW_KEY_KP_0 && button <= GLFW_KEY_KP_ADD);
}

static void move_cursor(Devices *devices, Vec2 place)
{
    const bool *mouse = devices->held + BUTTON_MOUSE;
    if (devices->has_cursor && (mouse[GLFW_MOUSE_BUTTON_LEFT] || mouse[GLFW_MOUSE_BUTTON_RIGHT] ||
                                mouse[GLFW_MOUSE_BUTTON_MIDDLE])) {
        devices->drag = vec2_add(devices->drag, vec2_sub(place, devices->cursor));
    }
    /* A window that opens under a resting mouse has not been pointed at. */
    devices->has_moved |= devices->has_cursor && vec2_distance(place, devices->cursor) > 0;
    devices->has_cursor = true;
    devices->cursor = place;
}

static void apply(Devices *devices, const Signal *signal)
{
    switch (signal->kind) {
    case SIGNAL_PRESS:
        devices->held[signal->button] = true;
        devices->is_on_pad = button_is_pad(signal->button);
        break;
    case SIGNAL_REPEAT:
        break;
    case SIGNAL_RELEASE:
        devices->held[signal->button] = false;
        break;
    case SIGNAL_CHARACTER:
        if (devices->typed_count < DEVICES_MOST_TYPED) {
            devices->typed[devices->typed_count++] = signal->character;
        }
        break;
    case SIGNAL_CURSOR:
        move_cursor(devices, signal->place);
        break;
    case SIGNAL_CURSOR_GONE:
        devices->has_cursor = false;
        break;
    case SIGNAL_WHEEL:
        devices->wheel += signal->place.y;
        break;
    case SIGNAL_FOCUS_LOST:
        memset(devices->held, 0, sizeof devices->held);
        break;
    }
}

void devices_advance(Devices *devices, bool is_typing)
{
    devices->stroke = BUTTON_NONE;
    devices->typed_count = 0;
    devices->has_moved = false;
    devices->drag = (Vec2){0, 0};
    devices->wheel = 0;

    int taken = 0;
    for (; taken < devices->queued; taken++) {
        const Signal *signal = &devices->queue[taken];
        const bool is_stroke =
            signal->kind <= SIGNAL_REPEAT && !(is_typing && prints(signal->button));
        /* The character that a key makes stays in that key's frame. A click stays where it was. */
        const bool must_wait = is_stroke || is_typing ||
                               (signal->kind == SIGNAL_CURSOR && devices->stroke == BUTTON_MOUSE);
        if (devices->stroke != BUTTON_NONE && must_wait) {
            break;
        }
        if (is_stroke) {
            devices->stroke = signal->button;
            devices->is_repeat = signal->kind == SIGNAL_REPEAT;
        }
        apply(devices, signal);
    }
    devices->queued -= taken;
    memmove(devices->queue, devices->queue + taken, (size_t)devices->queued * sizeof(Signal));
}
