/* The keyboard, the mouse and the pads, as one frame sees them.
 *
 * What happens is queued, and a frame takes at most one press. So however slow the frames are,
 * "open the chat, type, send" is never seen all at once, or out of order. */
#pragma once

#include <stdint.h>

#include "base/vec2.h"
#include "input/button.h"

enum { DEVICES_QUEUE = 1024, DEVICES_MOST_TYPED = 256 };

typedef enum SignalKind {
    SIGNAL_PRESS,
    SIGNAL_REPEAT,
    SIGNAL_RELEASE,
    SIGNAL_CHARACTER,
    SIGNAL_CURSOR,
    SIGNAL_CURSOR_GONE,
    SIGNAL_WHEEL,
    SIGNAL_FOCUS_LOST,
} SignalKind;

typedef struct Signal {
    SignalKind kind;
    Button button;
    uint32_t character;
    Vec2 place; /* of the cursor, in pixels of the framebuffer; a wheel's notches are in y */
} Signal;

/* Each from -1 to 1, rightwards and forwards. */
typedef struct Sticks {
    Vec2 left, right;
    float triggers;
} Sticks;

/* Zero it to start. */
typedef struct Devices {
    bool held[BUTTON_COUNT];
    Button stroke; /* pressed or repeated in this frame */
    bool is_repeat;
    uint32_t typed[DEVICES_MOST_TYPED];
    int typed_count;
    bool has_cursor, has_moved;
    Vec2 cursor, drag; /* pixels */
    float wheel;
    Sticks sticks;
    bool is_on_pad; /* a pad was the last thing touched */

    Signal queue[DEVICES_QUEUE];
    int queued;
} Devices;

void devices_push(Devices *devices, Signal signal);

/* A window reports the cursor in its own units, which on a dense screen are not pixels. */
Signal devices_cursor_signal(Vec2 place, Vec2 window_size, Vec2 pixels);

/* Starts a frame. While the player is typing, keys that print are only text. */
void devices_advance(Devices *devices, bool is_typing);

static inline bool devices_pressed(const Devices *devices, Button button)
{
    return button != BUTTON_NONE && devices->stroke == button && !devices->is_repeat;
}
