/* Lists the noise, and each flock rule's weight and radius. In a game of the player's own they are
 * sliders. On a touch screen or a small one, it shows one at a time. */
#pragma once

#include "hud/hud_layout.h"
#include "input/input_state.h"

typedef struct RulesPanel {
    bool is_editable, is_vicsek; /* for the caller to set */
    Box box;                     /* as last drawn */
    float unit;                  /* of its parts, in the canvas's units */
    bool is_compact, has_noise;
    float order; /* of the flock, smoothed */
    int chosen;  /* a slider, or after them the button that saves */
    Button key;  /* taken in this frame */
    bool is_dragged, is_save_held, was_edited;
    float value;                      /* of the chosen slider, ahead of the server's */
    int fresh_frames;                 /* for which that is shown */
    float limits[1 + 2 * RULE_COUNT]; /* each slider's top, fixed at first use */
} RulesPanel;

typedef struct RulesEdit {
    bool has_mouse; /* the camera must leave it alone */
    bool saves;
    char assignment[48]; /* for ROOM_COMMAND_SET_RULE; empty for none */
} RulesEdit;

Colour rules_panel_colour(int rule);

/* The arrow keys and the D-pad work the sliders, so this takes them out of the input. */
void rules_panel_take_keys(RulesPanel *panel, InputState *input);

RulesEdit rules_panel_input(RulesPanel *panel, const Canvas *canvas, const RuleRanges *rules,
                            const InputState *input);
void rules_panel_draw(HudLayout *layout, RulesPanel *panel, const HudContext *ctx);
