#include "input/bindings.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"

/* A driving action and a watching action may share a button. */
typedef enum ActiveWhen { DRIVING = 1, WATCHING = 2, ALWAYS = DRIVING | WATCHING } ActiveWhen;

static const struct {
    const char *name, *title;
    ActiveWhen when;
    Button defaults[SLOT_COUNT];
} actions[ACTION_COUNT] = {
    [ACTION_FORWARD] = {"forward", "Forward", ALWAYS, {KEY_W, KEY_UP}},
    [ACTION_BACK] = {"back", "Back", ALWAYS, {KEY_S, KEY_DOWN}},
    [ACTION_LEFT] = {"left", "Left", ALWAYS, {KEY_A, KEY_LEFT}},
    [ACTION_RIGHT] = {"right", "Right", ALWAYS, {KEY_D, KEY_RIGHT}},
    [ACTION_SWING_LEFT] = {"swing_left", "Swing left", DRIVING, {KEY_Q, 0, PAD_LEFT_BUMPER}},
    [ACTION_SWING_RIGHT] = {"swing_right", "Swing right", DRIVING, {KEY_E, 0, PAD_RIGHT_BUMPER}},
    [ACTION_RAISE] = {"raise", "Raise bucket", DRIVING, {KEY_R, 0, PAD_DPAD_UP}},
    [ACTION_LOWER] = {"lower", "Lower bucket", DRIVING, {KEY_F, 0, PAD_DPAD_DOWN}},
    [ACTION_HORN] = {"horn", "Horn", DRIVING, {KEY_SPACE, KEY_H, PAD_A}},
    [ACTION_VIEW] = {"view", "Switch view", ALWAYS, {KEY_V, 0, PAD_Y}},
    [ACTION_RECENTRE] = {"recentre", "Recentre", ALWAYS, {KEY_C, 0, PAD_RIGHT_THUMB}},
    [ACTION_ZOOM_IN] = {"zoom_in", "Zoom in", ALWAYS, {KEY_EQUAL, KEY_KP_ADD, PAD_DPAD_RIGHT}},
    [ACTION_ZOOM_OUT] = {"zoom_out",
                         "Zoom out",
                         ALWAYS,
                         {KEY_MINUS, KEY_KP_SUBTRACT, PAD_DPAD_LEFT}},
    [ACTION_SCORES] = {"scores", "Scoreboard", ALWAYS, {KEY_TAB, 0, PAD_BACK}},
    [ACTION_CHAT] = {"chat", "Chat", ALWAYS, {KEY_T}},
    [ACTION_HELP] = {"help", "Show keys", ALWAYS, {KEY_F1, 0, PAD_B}},
    [ACTION_RULES_OVERLAY] = {"senses", "Sheep's senses", ALWAYS, {KEY_F2, 0, PAD_LEFT_THUMB}},
    [ACTION_NET_GRAPH] = {"link", "Link figures", ALWAYS, {KEY_F3}},
    [ACTION_MUTE] = {"mute", "Mute", ALWAYS, {KEY_M}},
    [ACTION_FULLSCREEN] = {"fullscreen", "Full screen", ALWAYS, {KEY_F11}},
    [ACTION_FOLLOW] = {"follow", "Follow next", WATCHING, {KEY_N, 0, PAD_X}},
    [ACTION_PAUSE] = {"pause", "Replay: pause", WATCHING, {KEY_SPACE, KEY_P, PAD_A}},
    [ACTION_REWIND] = {"rewind", "Replay: back", WATCHING, {KEY_Q, KEY_COMMA, PAD_LEFT_BUMPER}},
    [ACTION_SKIP] = {"skip", "Replay: ahead", WATCHING, {KEY_E, KEY_PERIOD, PAD_RIGHT_BUMPER}},
    [ACTION_SLOWER] = {"slower",
                       "Replay: slower",
                       WATCHING,
                       {KEY_F, KEY_LEFT_BRACKET, PAD_DPAD_DOWN}},
    [ACTION_FASTER] = {"faster",
                       "Replay: faster",
                       WATCHING,
                       {KEY_R, KEY_RIGHT_BRACKET, PAD_DPAD_UP}},
};

/* A touch screen's buttons cannot be rebound. */
static const Button touch_buttons_by_action[ACTION_COUNT] = {
    [ACTION_HORN] = TOUCH_HORN,
    [ACTION_FOLLOW] = TOUCH_HORN,
    [ACTION_RAISE] = TOUCH_RAISE,
    [ACTION_LOWER] = TOUCH_LOWER,
    [ACTION_SWING_LEFT] = TOUCH_SWING_LEFT,
    [ACTION_SWING_RIGHT] = TOUCH_SWING_RIGHT,
    [ACTION_VIEW] = TOUCH_VIEW,
    [ACTION_RECENTRE] = TOUCH_RECENTRE,
    [ACTION_RULES_OVERLAY] = TOUCH_RULES,
    [ACTION_CHAT] = TOUCH_CHAT,
    [ACTION_SCORES] = TOUCH_SCORES,
};

Button bindings_touch_button(Action action)
{
    return touch_buttons_by_action[action];
}

const char *action_name(Action action)
{
    return actions[action].name;
}

const char *action_title(Action action)
{
    return actions[action].title;
}

Bindings bindings_default(void)
{
    Bindings bindings;
    for (Action action = 0; action < ACTION_COUNT; action++) {
        memcpy(bindings.buttons[action], actions[action].defaults, sizeof bindings.buttons[action]);
    }
    return bindings;
}

void bindings_bind(Bindings *bindings, Action action, BindingSlot slot, Button button)
{
    for (Action other = 0; other < ACTION_COUNT; other++) {
        for (BindingSlot other_slot = 0; other_slot < SLOT_COUNT; other_slot++) {
            if (bindings->buttons[other][other_slot] == button &&
                (actions[other].when & actions[action].when)) {
                bindings->buttons[other][other_slot] = BUTTON_NONE;
            }
        }
    }
    bindings->buttons[action][slot] = button;
}

static bool is_free_for(const Bindings *bindings, Action action, Button button)
{
    Bindings tried = *bindings;
    bindings_bind(&tried, action, SLOT_KEY, button);
    tried.buttons[action][SLOT_KEY] = bindings->buttons[action][SLOT_KEY];
    return memcmp(&tried, bindings, sizeof tried) == 0;
}

void bindings_swap(Bindings *bindings, Action action, BindingSlot slot, Button button,
                   Error *changes)
{
    const Bindings before = *bindings;
    const Button spare = before.buttons[action][slot];
    const bool is_pad = slot == SLOT_PAD;
    bindings_bind(bindings, action, slot, button);
    *changes = (Error){0};
    for (Action other = 0; other < ACTION_COUNT; other++) {
        Button *buttons = bindings->buttons[other];
        if (other == action ||
            !memcmp(buttons, before.buttons[other], sizeof before.buttons[other])) {
            continue;
        }
        Button *kept = &buttons[is_pad                    ? SLOT_PAD
                                : buttons[SLOT_OTHER_KEY] ? SLOT_OTHER_KEY
                                                          : SLOT_KEY];
        *kept = !*kept && is_free_for(bindings, other, spare) ? spare : *kept;
        const size_t used = strlen(changes->text);
        snprintf(changes->text + used, sizeof changes->text - used, "%s%s lost %s, and now has %s.",
                 used ? " " : "", action_title(other), button_label(button).text,
                 *kept    ? button_label(*kept).text
                 : is_pad ? "no pad button"
                          : "no key");
    }
}

bool bindings_parse(Bindings *bindings, Action action, const char *list, Error *error)
{
    char copy[256];
    utf8_copy_plain(copy, sizeof copy, list);
    Button buttons[SLOT_COUNT] = {0};
    for (char *rest = copy; rest;) {
        const char *name = text_trim(strsep(&rest, ","));
        if (!*name) {
            continue;
        }
        const Button button = button_named(name);
        if (button == BUTTON_NONE) {
            return FAIL(error, "no key is called '%s'", name);
        }
        const BindingSlot key_slot = buttons[SLOT_KEY] ? SLOT_OTHER_KEY : SLOT_KEY;
        const BindingSlot slot = button_is_pad(button) ? SLOT_PAD : key_slot;
        if (buttons[slot]) {
            return FAIL(error, "an action takes at most two keys and one pad button");
        }
        buttons[slot] = button;
    }
    for (BindingSlot slot = 0; slot < SLOT_COUNT; slot++) {
        bindings_bind(bindings, action, slot, buttons[slot]);
    }
    return true;
}

void bindings_format(const Bindings *bindings, Action action, char *list, size_t size)
{
    *list = '\0';
    for (BindingSlot slot = 0; slot < SLOT_COUNT; slot++) {
        const Button button = bindings->buttons[action][slot];
        const size_t used = strlen(list);
        if (button != BUTTON_NONE) {
            snprintf(list + used, size - used, "%s%s", used ? ", " : "", button_name(button).text);
        }
    }
}

Button bindings_shown(const Bindings *bindings, Action action, bool on_pad)
{
    const Button *buttons = bindings->buttons[action];
    if (on_pad && buttons[SLOT_PAD]) {
        return buttons[SLOT_PAD];
    }
    return buttons[SLOT_KEY] ? buttons[SLOT_KEY] : buttons[SLOT_OTHER_KEY];
}

bool bindings_held(const Bindings *bindings, const InputState *input, Action action)
{
    const Button *buttons = bindings->buttons[action];
    return input->held[buttons[SLOT_KEY]] || input->held[buttons[SLOT_OTHER_KEY]] ||
           input->held[buttons[SLOT_PAD]] || input->held[touch_buttons_by_action[action]] ||
           bindings_pressed(bindings, input, action);
}

bool bindings_pressed(const Bindings *bindings, const InputState *input, Action action)
{
    const Button *buttons = bindings->buttons[action];
    return input_state_pressed(input, buttons[SLOT_KEY]) ||
           input_state_pressed(input, buttons[SLOT_OTHER_KEY]) ||
           input_state_pressed(input, buttons[SLOT_PAD]) ||
           input_state_pressed(input, touch_buttons_by_action[action]);
}
