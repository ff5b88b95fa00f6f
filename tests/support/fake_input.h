/* A player's fingers, for tests that have devices but no window. */
#pragma once

#include "base/text.h"
#include "input/input_state.h"

static inline void press(Devices *devices, Button button)
{
    devices_push(devices, (Signal){SIGNAL_PRESS, .button = button});
}

static inline void release(Devices *devices, Button button)
{
    devices_push(devices, (Signal){SIGNAL_RELEASE, .button = button});
}

static inline void tap(Devices *devices, Button button)
{
    press(devices, button);
    release(devices, button);
}

static inline void type(Devices *devices, const char *text)
{
    while (*text) {
        devices_push(devices, (Signal){SIGNAL_CHARACTER, .character = text_next(&text)});
    }
}

static inline void point_at(Devices *devices, Vec2 pixel)
{
    devices_push(devices, (Signal){SIGNAL_CURSOR, .place = pixel});
}
