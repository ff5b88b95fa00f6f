/* Turns fingers into input: a steering stick and buttons, and elsewhere the mouse. One finger there
 * clicks and drags, and two pinch for the wheel. Positions are in canvas units. */
#pragma once

#include "input/input_state.h"

enum { TOUCH_FINGERS = 10, TOUCH_BUTTONS = 11, TOUCH_STICK_RADIUS = 60 };

typedef struct TouchButton {
    Button button;
    const char *label;
    Vec2 centre;
    float radius;
} TouchButton;

typedef enum FingerRole { FINGER_NONE, FINGER_STICK, FINGER_BUTTON, FINGER_FREE } FingerRole;

typedef struct Finger {
    FingerRole role;
    long id;
    Vec2 start, position;
    Button button;
} Finger;

typedef struct Touch {
    /* For the caller to keep up to date. */
    Vec2 size;
    float scale;       /* pixels per unit */
    bool has_controls; /* false in a menu, where every finger is free */

    Finger fingers[TOUCH_FINGERS];
} Touch;

/* One of the TOUCH_BUTTONS on a canvas of that size. */
TouchButton touch_button(int index, Vec2 size);
ButtonText touch_label(Button button); /* empty if there is no such button */

void touch_press(Touch *touch, InputState *input, long id, Vec2 position);
void touch_move(Touch *touch, InputState *input, long id, Vec2 position);
void touch_release(Touch *touch, InputState *input, long id);
void touch_cancel(Touch *touch, InputState *input, long id); /* the system took the finger */

/* Once a frame, after gamepads_update. Adds the stick to the left one. */
void touch_update(const Touch *touch, InputState *input);
