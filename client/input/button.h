/* Button codes: a key, a mouse button, or a button on a touch screen or a gamepad.
 *
 * A key is a position on the keyboard, named for what a US keyboard has there. So the same four
 * keys drive on every layout, and only their labels differ. */
#pragma once

#include <stdbool.h>

/* clang-format off */
typedef enum Button {
    BUTTON_NONE,
    /* The keys that type a character, up to KEY_KP_ADD. */
    KEY_A, KEY_B, KEY_C, KEY_D, KEY_E, KEY_F, KEY_G, KEY_H, KEY_I, KEY_J, KEY_K, KEY_L, KEY_M,
    KEY_N, KEY_O, KEY_P, KEY_Q, KEY_R, KEY_S, KEY_T, KEY_U, KEY_V, KEY_W, KEY_X, KEY_Y, KEY_Z,
    KEY_0, KEY_9 = KEY_0 + 9,
    KEY_SPACE, KEY_APOSTROPHE, KEY_COMMA, KEY_MINUS, KEY_PERIOD, KEY_SLASH, KEY_SEMICOLON,
    KEY_EQUAL, KEY_LEFT_BRACKET, KEY_BACKSLASH, KEY_RIGHT_BRACKET, KEY_GRAVE_ACCENT, KEY_WORLD_1,
    KEY_WORLD_2,
    KEY_KP_0, KEY_KP_9 = KEY_KP_0 + 9,
    KEY_KP_DECIMAL, KEY_KP_DIVIDE, KEY_KP_MULTIPLY, KEY_KP_SUBTRACT, KEY_KP_ADD,

    KEY_KP_ENTER, KEY_ESCAPE, KEY_ENTER, KEY_TAB, KEY_BACKSPACE, KEY_INSERT, KEY_DELETE, KEY_RIGHT,
    KEY_LEFT, KEY_DOWN, KEY_UP, KEY_PAGE_UP, KEY_PAGE_DOWN, KEY_HOME, KEY_END, KEY_CAPS_LOCK,
    KEY_PAUSE, KEY_LEFT_SHIFT, KEY_LEFT_CONTROL, KEY_LEFT_ALT, KEY_RIGHT_SHIFT, KEY_RIGHT_CONTROL,
    KEY_RIGHT_ALT,
    KEY_F1, KEY_F2, KEY_F3, KEY_F11 = KEY_F1 + 10, KEY_F25 = KEY_F1 + 24,
    KEY_OTHER, /* any key that cannot be bound */
    MOUSE_LEFT, MOUSE_RIGHT, MOUSE_MIDDLE, MOUSE_OTHER,
    TOUCH_HORN, TOUCH_RAISE, TOUCH_LOWER, TOUCH_SWING_LEFT, TOUCH_SWING_RIGHT, TOUCH_VIEW,
    TOUCH_RECENTRE, TOUCH_RULES, TOUCH_CHAT, TOUCH_SCORES,
    PAD_A, PAD_B, PAD_X, PAD_Y, PAD_LEFT_BUMPER, PAD_RIGHT_BUMPER, PAD_BACK, PAD_START, PAD_GUIDE,
    PAD_LEFT_THUMB, PAD_RIGHT_THUMB, PAD_DPAD_UP, PAD_DPAD_RIGHT, PAD_DPAD_DOWN, PAD_DPAD_LEFT,
    PAD_STICK_UP, PAD_STICK_RIGHT, PAD_STICK_DOWN, PAD_STICK_LEFT, /* the left stick, for menus */
    BUTTON_COUNT,
} Button;
/* clang-format on */

typedef struct ButtonText {
    char text[24];
} ButtonText;

static inline bool button_is_pad(Button button)
{
    return button >= PAD_A;
}

/* As the settings file has it. Empty for a button that cannot be bound. */
ButtonText button_name(Button button);

/* Ignores case. BUTTON_NONE if nothing has that name. */
Button button_named(const char *name);

/* What is printed on it, in the player's keyboard layout. */
ButtonText button_label(Button button);

/* Gives the character that a key types in the player's layout, as UTF-8, or NULL. */
typedef const char *KeyLabeller(Button key);
/* For the whole process. Until it is called, labels are those of a US keyboard. */
void button_set_labeller(KeyLabeller *labeller);
