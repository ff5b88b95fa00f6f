#include "input/touch.h"

#include <stdio.h>

static const float button_slack = 8; /* a press this far outside a button still counts */
static const float stick_dead_zone = 0.15F;
static const float notches_per_doubling = 5; /* of the gap between two fingers */

/* The first TOP_BUTTONS are in a row under the clock, or in a block beside it on a screen held
 * sideways. The rest are measured from the bottom right. A radius of 26 is 44 CSS pixels across. */
enum { TOP_BUTTONS = 5 };
static const TouchButton buttons[TOUCH_BUTTONS] = {
    {KEY_ESCAPE, "Menu", {36, 36}, 26},        {TOUCH_CHAT, "Chat", {94, 36}, 26},
    {TOUCH_VIEW, "View", {36, 94}, 26},        {TOUCH_SCORES, "Score", {94, 94}, 26},
    {TOUCH_RULES, "Rules", {36, 152}, 26},     {TOUCH_RECENTRE, "Centre", {-176, -176}, 26},
    {TOUCH_HORN, "Horn", {-108, -108}, 36},    {TOUCH_RAISE, "Raise", {-108, -176}, 27},
    {TOUCH_LOWER, "Lower", {-108, -40}, 27},   {TOUCH_SWING_LEFT, "↶", {-176, -108}, 27},
    {TOUCH_SWING_RIGHT, "↷", {-40, -108}, 27},
};

TouchButton touch_button(int index, Vec2 size)
{
    TouchButton button = buttons[index];
    if (index >= TOP_BUTTONS) {
        button.centre = vec2_add(size, button.centre);
    } else if (size.x < size.y) {
        button.centre = (Vec2){42 + 58 * (float)index, 124};
    }
    return button;
}

ButtonText touch_label(Button button)
{
    ButtonText label = {""};
    for (int i = 0; i < TOUCH_BUTTONS; i++) {
        if (buttons[i].button == button) {
            snprintf(label.text, sizeof label.text, "%s", buttons[i].label);
        }
    }
    return label;
}

static Button nearest_button(const Touch *touch, Vec2 position)
{
    Button nearest = BUTTON_NONE;
    float least = button_slack;
    for (int i = 0; i < TOUCH_BUTTONS; i++) {
        const TouchButton button = touch_button(i, touch->size);
        const float gap = vec2_distance(position, button.centre) - button.radius;
        if (gap < least) {
            least = gap;
            nearest = button.button;
        }
    }
    return nearest;
}

/* The first in that role, apart from `except`. */
static const Finger *find_role(const Touch *touch, FingerRole role, const Finger *except)
{
    for (const Finger *finger = touch->fingers; finger < touch->fingers + TOUCH_FINGERS; finger++) {
        if (finger->role == role && finger != except) {
            return finger;
        }
    }
    return NULL;
}

static Finger *find_id(Touch *touch, long id)
{
    for (Finger *finger = touch->fingers; finger < touch->fingers + TOUCH_FINGERS; finger++) {
        if (finger->role != FINGER_NONE && finger->id == id) {
            return finger;
        }
    }
    return NULL;
}

static void push_cursor(const Touch *touch, InputState *input, Vec2 position)
{
    input_state_push(input,
                     (InputEvent){INPUT_CURSOR, .position = vec2_scale(position, touch->scale)});
}

/* The stick comes to a thumb that lands anywhere in the bottom left. */
static FingerRole choose_role(const Touch *touch, Vec2 position, Button button)
{
    if (!touch->has_controls) {
        return FINGER_FREE;
    }
    if (button != BUTTON_NONE) {
        return FINGER_BUTTON;
    }
    const bool is_in_corner =
        position.x < min_float(touch->size.x / 2, 280) && position.y > touch->size.y - 260;
    return is_in_corner && !find_role(touch, FINGER_STICK, NULL) ? FINGER_STICK : FINGER_FREE;
}

void touch_press(Touch *touch, InputState *input, long id, Vec2 position)
{
    touch_cancel(touch, input, id); /* in case its release was never reported */
    const Finger *unused = find_role(touch, FINGER_NONE, NULL);
    if (!unused) {
        return;
    }
    Finger *finger = &touch->fingers[unused - touch->fingers];
    const Button button = nearest_button(touch, position);
    *finger = (Finger){choose_role(touch, position, button), id, position, position, button};
    if (finger->role == FINGER_BUTTON) {
        input_state_push(input, (InputEvent){INPUT_PRESS, .button = button});
    } else if (finger->role == FINGER_FREE && find_role(touch, FINGER_FREE, finger)) {
        input_state_push(input, (InputEvent){INPUT_CANCEL, .button = MOUSE_LEFT});
    } else if (finger->role == FINGER_FREE) {
        push_cursor(touch, input, position);
        input_state_push(input, (InputEvent){INPUT_PRESS, .button = MOUSE_LEFT});
    }
}

void touch_move(Touch *touch, InputState *input, long id, Vec2 position)
{
    Finger *finger = find_id(touch, id);
    if (!finger) {
        return;
    }
    const Finger *other = find_role(touch, FINGER_FREE, finger);
    if (finger->role == FINGER_FREE && other) {
        const float before = max_float(vec2_distance(finger->position, other->position), 1);
        const float after = max_float(vec2_distance(position, other->position), 1);
        const float notches = notches_per_doubling * log2f(after / before);
        push_cursor(touch, input, vec2_lerp(position, other->position, 0.5F));
        input_state_push(input, (InputEvent){INPUT_WHEEL, .position = {0, notches}});
    } else if (finger->role == FINGER_FREE) {
        push_cursor(touch, input, position);
    }
    finger->position = position;
}

static void lift(Touch *touch, InputState *input, long id, InputEventKind kind)
{
    Finger *finger = find_id(touch, id);
    if (!finger) {
        return;
    }
    if (finger->role != FINGER_STICK) {
        input_state_push(input, (InputEvent){kind, .button = finger->role == FINGER_FREE
                                                                 ? MOUSE_LEFT
                                                                 : finger->button});
    }
    finger->role = FINGER_NONE;
}

void touch_release(Touch *touch, InputState *input, long id)
{
    lift(touch, input, id, INPUT_RELEASE);
}

void touch_cancel(Touch *touch, InputState *input, long id)
{
    lift(touch, input, id, INPUT_CANCEL);
}

static float apply_dead_zone(float tilt)
{
    const float amount = (fabsf(tilt) - stick_dead_zone) / (1 - stick_dead_zone);
    return copysignf(clamp_float(amount, 0, 1), tilt);
}

void touch_update(const Touch *touch, InputState *input)
{
    const Finger *thumb = find_role(touch, FINGER_STICK, NULL);
    input->touch_scale = touch->scale;
    input->touch_stick = thumb ? thumb->start : (Vec2){92, touch->size.y - 108};
    if (thumb) {
        const Vec2 tilt =
            vec2_scale(vec2_sub(thumb->position, thumb->start), 1.0F / TOUCH_STICK_RADIUS);
        input->sticks.left.x += apply_dead_zone(tilt.x);
        input->sticks.left.y -= apply_dead_zone(tilt.y);
    }
}
