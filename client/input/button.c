#include "input/button.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"

/* Letters, digits and function keys are named by button_name. Escape and Start always open the
 * menu. */
static const char *const names[BUTTON_COUNT] = {
    [KEY_SPACE] = "Space",
    [KEY_APOSTROPHE] = "Apostrophe",
    [KEY_COMMA] = "Comma",
    [KEY_MINUS] = "Minus",
    [KEY_PERIOD] = "Period",
    [KEY_SLASH] = "Slash",
    [KEY_SEMICOLON] = "Semicolon",
    [KEY_EQUAL] = "Equals",
    [KEY_LEFT_BRACKET] = "Left bracket",
    [KEY_BACKSLASH] = "Backslash",
    [KEY_RIGHT_BRACKET] = "Right bracket",
    [KEY_GRAVE_ACCENT] = "Grave",
    [KEY_WORLD_1] = "World 1",
    [KEY_WORLD_2] = "World 2",
    [KEY_ENTER] = "Enter",
    [KEY_TAB] = "Tab",
    [KEY_BACKSPACE] = "Backspace",
    [KEY_INSERT] = "Insert",
    [KEY_DELETE] = "Delete",
    [KEY_RIGHT] = "Right",
    [KEY_LEFT] = "Left",
    [KEY_DOWN] = "Down",
    [KEY_UP] = "Up",
    [KEY_PAGE_UP] = "Page up",
    [KEY_PAGE_DOWN] = "Page down",
    [KEY_HOME] = "Home",
    [KEY_END] = "End",
    [KEY_CAPS_LOCK] = "Caps lock",
    [KEY_PAUSE] = "Pause",
    [KEY_KP_DECIMAL] = "Keypad point",
    [KEY_KP_DIVIDE] = "Keypad divide",
    [KEY_KP_MULTIPLY] = "Keypad times",
    [KEY_KP_SUBTRACT] = "Keypad minus",
    [KEY_KP_ADD] = "Keypad plus",
    [KEY_KP_ENTER] = "Keypad enter",
    [KEY_LEFT_SHIFT] = "Left shift",
    [KEY_LEFT_CONTROL] = "Left control",
    [KEY_LEFT_ALT] = "Left alt",
    [KEY_RIGHT_SHIFT] = "Right shift",
    [KEY_RIGHT_CONTROL] = "Right control",
    [KEY_RIGHT_ALT] = "Right alt",
    [PAD_A] = "Pad A",
    [PAD_B] = "Pad B",
    [PAD_X] = "Pad X",
    [PAD_Y] = "Pad Y",
    [PAD_LEFT_BUMPER] = "Pad LB",
    [PAD_RIGHT_BUMPER] = "Pad RB",
    [PAD_BACK] = "Pad Back",
    [PAD_LEFT_THUMB] = "Pad L3",
    [PAD_RIGHT_THUMB] = "Pad R3",
    [PAD_DPAD_UP] = "Pad Up",
    [PAD_DPAD_RIGHT] = "Pad Right",
    [PAD_DPAD_DOWN] = "Pad Down",
    [PAD_DPAD_LEFT] = "Pad Left",
};

static KeyLabeller *key_labeller;

void button_set_labeller(KeyLabeller *labeller)
{
    key_labeller = labeller;
}

static bool is_within(Button button, Button first, Button last)
{
    return button >= first && button <= last;
}

ButtonText button_name(Button button)
{
    ButtonText name = {""};
    if (is_within(button, KEY_A, KEY_9)) {
        name.text[0] = (char)(button < KEY_0 ? 'A' + (button - KEY_A) : '0' + (button - KEY_0));
    } else if (is_within(button, KEY_F1, KEY_F25)) {
        snprintf(name.text, sizeof name.text, "F%d", button - KEY_F1 + 1);
    } else if (is_within(button, KEY_KP_0, KEY_KP_9)) {
        snprintf(name.text, sizeof name.text, "Keypad %d", button - KEY_KP_0);
    } else if (names[button]) {
        snprintf(name.text, sizeof name.text, "%s", names[button]);
    }
    return name;
}

Button button_named(const char *name)
{
    for (Button button = 0; button < BUTTON_COUNT; button++) {
        if (text_equal(button_name(button).text, name)) {
            return button;
        }
    }
    return BUTTON_NONE;
}

ButtonText button_label(Button button)
{
    ButtonText label = button_name(button);
    const char *printed =
        key_labeller && is_within(button, KEY_A, KEY_WORLD_2) && button != KEY_SPACE
            ? key_labeller(button)
            : NULL;
    if (printed) {
        utf8_copy_plain(label.text, sizeof label.text, printed);
        label.text[0] = (char)toupper((unsigned char)label.text[0]);
    } else if (button == KEY_ESCAPE || button == PAD_START) {
        label = button_is_pad(button) ? (ButtonText){"Start"} : (ButtonText){"Esc"};
    } else if (button_is_pad(button) && names[button]) {
        utf8_copy_plain(label.text, sizeof label.text, names[button] + strlen("Pad "));
    }
    return label;
}
