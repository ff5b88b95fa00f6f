/* A player's fingers, for tests that have devices but no window. */
#pragma once

#include "base/utf8.h"
#include "input/input_state.h"

static inline void press(InputState *input, Button button)
{
    input_state_push(input, (InputEvent){INPUT_PRESS, .button = button});
}

static inline void release(InputState *input, Button button)
{
    input_state_push(input, (InputEvent){INPUT_RELEASE, .button = button});
}

static inline void tap(InputState *input, Button button)
{
    press(input, button);
    release(input, button);
}

static inline void type(InputState *input, const char *text)
{
    while (*text) {
        input_state_push(input, (InputEvent){INPUT_CHARACTER, .character = utf8_next(&text)});
    }
}

static inline void point_at(InputState *input, Vec2 pixel)
{
    input_state_push(input, (InputEvent){INPUT_CURSOR, .position = pixel});
}
