/* Gamepads. Every slot is read every frame, so it does not matter when one was plugged in.
 *
 * Some mice, keyboards and lighting controllers show up as pads, with axes jammed at one end or
 * buttons held for good. So no control counts until it has been seen at rest. */
#pragma once

#include "base/tick.h"
#include "input/input_state.h"

enum { PAD_SLOTS = GLFW_JOYSTICK_LAST + 1 };

typedef struct PadReading {
    bool is_present;
    GLFWgamepadstate state;
} PadReading;

typedef struct PadTrust {
    bool sticks[2], triggers[2], buttons[GLFW_GAMEPAD_BUTTON_LAST + 1];
} PadTrust;

/* Zero it to start. */
typedef struct Gamepads {
    PadTrust trust[PAD_SLOTS];
    bool down[BUTTON_COUNT];
    Seconds repeats_at;
} Gamepads;

/* Tells `input` what all of the pads together are doing. */
void gamepads_update(Gamepads *gamepads, const PadReading readings[PAD_SLOTS], InputState *input,
                     Seconds now);
