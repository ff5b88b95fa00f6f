/* The keyboard, the mouse, the pads and a touch screen, as one frame sees them.
 *
 * Events are queued, and a frame takes at most one press. So however slow the frames are,
 * "open the chat, type, send" is never seen all at once, or out of order. */
#pragma once

#include <stdint.h>

#include "base/vec2.h"
#include "input/button.h"

enum { INPUT_QUEUE_SIZE = 2048, INPUT_MAX_TYPED = 256 };

typedef enum InputEventKind {
    INPUT_PRESS,
    INPUT_REPEAT,
    INPUT_CANCEL, /* a release that completes no click */
    INPUT_RELEASE,
    INPUT_CHARACTER,
    INPUT_CURSOR,
    INPUT_CURSOR_GONE,
    INPUT_WHEEL,
    INPUT_FOCUS_LOST,
} InputEventKind;

typedef struct InputEvent {
    InputEventKind kind;
    Button button;
    uint32_t character;
    Vec2 position; /* of the cursor, in pixels of the framebuffer; a wheel's notches are in y */
} InputEvent;

/* Each from -1 to 1, rightwards and forwards. */
typedef struct Sticks {
    Vec2 left, right;
    float triggers;
} Sticks;

typedef struct InputState {
    bool held[BUTTON_COUNT];
    Button stroke; /* pressed or repeated in this frame */
    bool is_repeat;
    bool is_released; /* MOUSE_LEFT went up in this frame, at `cursor` */
    uint32_t typed[INPUT_MAX_TYPED];
    int typed_count;
    bool has_cursor, has_moved;
    Vec2 cursor, drag; /* pixels */
    float wheel;
    Sticks sticks;
    bool is_on_pad;    /* a pad was the last thing touched */
    bool is_on_touch;  /* a touch screen was; the platform sets it */
    Vec2 touch_stick;  /* the centre of the stick on a touch screen, in units of `touch_scale` */
    float touch_scale; /* pixels per unit of the stick and the buttons */

    InputEvent queue[INPUT_QUEUE_SIZE];
    int queued;
} InputState;

void input_state_push(InputState *input, InputEvent event);

/* As if it were typed, with a space for each line break or tab, and no white space at either
 * end. It stops only at a length that no field can hold. */
void input_state_paste(InputState *input, const char *text);

/* A window reports the cursor in its own units, which on a HiDPI screen are not pixels. */
InputEvent input_state_cursor_event(Vec2 position, Vec2 window_size, Vec2 pixels);

/* Starts a frame. While the player is typing, keys that type a character press nothing. */
void input_state_advance(InputState *input, bool is_typing);

static inline bool input_state_pressed(const InputState *input, Button button)
{
    return button != BUTTON_NONE && input->stroke == button && !input->is_repeat;
}

/* The same frame with nothing happening in it, for drawing it again. */
static inline InputState input_state_at_rest(const InputState *input)
{
    InputState rest = *input;
    rest.stroke = BUTTON_NONE;
    rest.typed_count = 0;
    rest.is_released = rest.has_moved = false;
    return rest;
}

/* For what lies under a panel that has taken the mouse. */
static inline InputState input_state_without_mouse(const InputState *input)
{
    InputState rest = *input;
    rest.has_cursor = false;
    rest.drag = (Vec2){0, 0};
    rest.wheel = 0;
    rest.stroke = rest.stroke == MOUSE_LEFT ? BUTTON_NONE : rest.stroke;
    return rest;
}
