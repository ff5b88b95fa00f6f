/* Key bindings: the actions, and the buttons bound to each. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "input/input_state.h"

typedef enum Action {
    ACTION_FORWARD,
    ACTION_BACK,
    ACTION_LEFT,
    ACTION_RIGHT,
    ACTION_SWING_LEFT,
    ACTION_SWING_RIGHT,
    ACTION_RAISE,
    ACTION_LOWER,
    ACTION_HORN,
    ACTION_VIEW,
    ACTION_RECENTRE,
    ACTION_ZOOM_IN,
    ACTION_ZOOM_OUT,
    ACTION_SCORES,
    ACTION_CHAT,
    ACTION_HELP,
    ACTION_RULES_OVERLAY,
    ACTION_NET_GRAPH,
    ACTION_MUTE,
    ACTION_FULLSCREEN,
    ACTION_FOLLOW,
    ACTION_PAUSE,
    ACTION_REWIND,
    ACTION_SKIP,
    ACTION_SLOWER,
    ACTION_FASTER,
    ACTION_COUNT,
} Action;

typedef enum BindingSlot { SLOT_KEY, SLOT_OTHER_KEY, SLOT_PAD, SLOT_COUNT } BindingSlot;

typedef struct Bindings {
    Button buttons[ACTION_COUNT][SLOT_COUNT];
} Bindings;

/* Its key in the settings file, and its title in the menu. */
const char *action_name(Action action);
const char *action_title(Action action);

Bindings bindings_default(void);

/* Unbinds the button from any other action that is active at the same time. */
void bindings_bind(Bindings *bindings, Action action, BindingSlot slot, Button button);

/* For the player. An action that loses its only key, or its pad button, gets the one that this slot
 * had, if that is free. `changes` says what became of each other action, or is empty. */
void bindings_swap(Bindings *bindings, Action action, BindingSlot slot, Button button,
                   Error *changes);

/* Replaces an action's buttons from a list such as "W, Up, Pad A". On failure nothing changes. */
bool bindings_parse(Bindings *bindings, Action action, const char *list, Error *error);
void bindings_format(const Bindings *bindings, Action action, char *list, size_t size);

/* The button to show in key help. */
Button bindings_shown(const Bindings *bindings, Action action, bool on_pad);
Button bindings_touch_button(Action action);

/* A tap that began and ended within the frame counts as held. */
bool bindings_held(const Bindings *bindings, const InputState *input, Action action);
bool bindings_pressed(const Bindings *bindings, const InputState *input, Action action);
