/* Merges all gamepads into one. Every slot is read every frame, so hot-plugging works.
 *
 * Some mice, keyboards and lighting controllers show up as pads, with axes jammed at one end or
 * buttons held for good. So no control counts until it has been seen at rest. */
#pragma once

#include "base/tick.h"
#include "input/input_state.h"

enum { PAD_SLOTS = 16, PAD_BUTTONS = PAD_STICK_UP - PAD_A };

/* Sticks run from -1 to 1, rightwards and down; triggers from -1 at rest to 1. */
typedef enum PadAxis {
    AXIS_LEFT_X,
    AXIS_LEFT_Y,
    AXIS_RIGHT_X,
    AXIS_RIGHT_Y,
    AXIS_LEFT_TRIGGER,
    AXIS_RIGHT_TRIGGER,
    AXIS_COUNT,
} PadAxis;

typedef struct PadReading {
    bool is_present;
    bool buttons[PAD_BUTTONS]; /* from PAD_A */
    float axes[AXIS_COUNT];
} PadReading;

typedef struct PadSeenAtRest {
    bool sticks[2], triggers[2], buttons[PAD_BUTTONS];
} PadSeenAtRest;

typedef struct Gamepads {
    PadSeenAtRest seen_at_rest[PAD_SLOTS];
    bool down[BUTTON_COUNT];
    Seconds repeats_at;
} Gamepads;

void gamepads_update(Gamepads *gamepads, const PadReading readings[PAD_SLOTS], InputState *input,
                     Seconds now);
