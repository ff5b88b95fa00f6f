#include "input/button.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

/* Letters, digits and function keys are worked out. Escape and Start always open the menu. */
static const char *const names[BUTTON_COUNT] = {
    [GLFW_KEY_SPACE] = "Space",
    [GLFW_KEY_APOSTROPHE] = "Apostrophe",
    [GLFW_KEY_COMMA] = "Comma",
    [GLFW_KEY_MINUS] = "Minus",
    [GLFW_KEY_PERIOD] = "Period",
    [GLFW_KEY_SLASH] = "Slash",
    [GLFW_KEY_SEMICOLON] = "Semicolon",
    [GLFW_KEY_EQUAL] = "Equals",
    [GLFW_KEY_LEFT_BRACKET] = "Left bracket",
    [GLFW_KEY_BACKSLASH] = "Backslash",
    [GLFW_KEY_RIGHT_BRACKET] = "Right bracket",
    [GLFW_KEY_GRAVE_ACCENT] = "Grave",
    [GLFW_KEY_WORLD_1] = "World 1",
    [GLFW_KEY_WORLD_2] = "World 2",
    [GLFW_KEY_ENTER] = "Enter",
    [GLFW_KEY_TAB] = "Tab",
    [GLFW_KEY_BACKSPACE] = "Backspace",
    [GLFW_KEY_INSERT] = "Insert",
    [GLFW_KEY_DELETE] = "Delete",
    [GLFW_KEY_RIGHT] = "Right",
    [GLFW_KEY_LEFT] = "Left",
    [GLFW_KEY_DOWN] = "Down",
    [GLFW_KEY_UP] = "Up",
    [GLFW_KEY_PAGE_UP] = "Page up",
    [GLFW_KEY_PAGE_DOWN] = "Page down",
    [GLFW_KEY_HOME] = "Home",
    [GLFW_KEY_END] = "End",
    [GLFW_KEY_CAPS_LOCK] = "Caps lock",
    [GLFW_KEY_PAUSE] = "Pause",
    [GLFW_KEY_KP_DECIMAL] = "Keypad point",
    [GLFW_KEY_KP_DIVIDE] = "Keypad divide",
    [GLFW_KEY_KP_MULTIPLY] = "Keypad times",
    [GLFW_KEY_KP_SUBTRACT] = "Keypad minus",
    [GLFW_KEY_KP_ADD] = "Keypad plus",
    [GLFW_KEY_KP_ENTER] = "Keypad enter",
    [GLFW_KEY_LEFT_SHIFT] = "Left shift",
    [GLFW_KEY_LEFT_CONTROL] = "Left control",
    [GLFW_KEY_LEFT_ALT] = "Left alt",
    [GLFW_KEY_RIGHT_SHIFT] = "Right shift",
    [GLFW_KEY_RIGHT_CONTROL] = "Right control",
    [GLFW_KEY_RIGHT_ALT] = "Right alt",
    [PAD(A)] = "Pad A",
    [PAD(B)] = "Pad B",
    [PAD(X)] = "Pad X",
    [PAD(Y)] = "Pad Y",
    [PAD(LEFT_BUMPER)] = "Pad LB",
    [PAD(RIGHT_BUMPER)] = "Pad RB",
    [PAD(BACK)] = "Pad Back",
    [PAD(LEFT_THUMB)] = "Pad L3",
    [PAD(RIGHT_THUMB)] = "Pad R3",
    [PAD(DPAD_UP)] = "Pad Up",
    [PAD(DPAD_RIGHT)] = "Pad Right",
    [PAD(DPAD_DOWN)] = "Pad Down",
    [PAD(DPAD_LEFT)] = "Pad Left",
};

static bool is_within(Button button, Button first, Button last)
{
    return button >= first && button <= last;
}

ButtonText button_name(Button button)
{
    ButtonText name = {""};
    if (is_within(button, GLFW_KEY_A, GLFW_KEY_Z) || is_within(button, GLFW_KEY_0, GLFW_KEY_9)) {
        name.text[0] = (char)button;
    } else if (is_within(button, GLFW_KEY_F1, GLFW_KEY_F25)) {
        snprintf(name.text, sizeof name.text, "F%d", button - GLFW_KEY_F1 + 1);
    } else if (is_within(button, GLFW_KEY_KP_0, GLFW_KEY_KP_9)) {
        snprintf(name.text, sizeof name.text, "Keypad %d", button - GLFW_KEY_KP_0);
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
        is_within(button, GLFW_KEY_APOSTROPHE, GLFW_KEY_WORLD_2) ? glfwGetKeyName(button, 0) : NULL;
    if (printed) {
        utf8_copy_plain(label.text, sizeof label.text, printed);
        label.text[0] = (char)toupper((unsigned char)label.text[0]);
    } else if (button == GLFW_KEY_ESCAPE || button == PAD(START)) {
        label = button_is_pad(button) ? (ButtonText){"Start"} : (ButtonText){"Esc"};
    } else if (button_is_pad(button) && names[button]) {
        utf8_copy_plain(label.text, sizeof label.text, names[button] + strlen("Pad "));
    }
    return label;
}
