/* The HUD: everything drawn over a match. */
#pragma once

#include "hud/chat_box.h"
#include "hud/hints.h"
#include "hud/markers.h"
#include "hud/rules_panel.h"
#include "profile/best_times.h"
#include "profile/preferences.h"

typedef struct Hud {
    ChatBox chat;
    Podium podium; /* for the results */
    bool shows_keys, shows_net_graph, shows_rules, shows_scores, hides_senses;
    int chosen_sheep;
    RulesPanel rules_panel;

    HudLayout layout;
    Placement warning, notice;
    Markers markers;
    MarkerTargets targets;
    Hints hints;
    float age;         /* seconds */
    float results_age; /* 0 while the round runs */
    float frame_time;  /* smoothed */
    float glow;
    int home; /* sheep, last frame */
    char message[sizeof(Error)];
    float message_seconds; /* left to show it */
} Hud;

/* Takes out of the input the keys that an open panel uses, so that they do not also drive. */
void hud_take_keys(Hud *hud, InputState *input);

/* Handles the keys that toggle panels. */
void hud_handle_input(Hud *hud, const HudContext *ctx, const Bindings *bindings,
                      const InputState *input);

/* Shows a notice, under the clock if there is room. */
void hud_show_message(Hud *hud, const char *text, float seconds);

void hud_update(Hud *hud, const HudContext *ctx, float dt);

void hud_draw(Canvas *canvas, Hud *hud, const HudContext *ctx, const Preferences *preferences,
              const InputState *input);

/* For behind a menu. */
void hud_draw_chat(Canvas *canvas, Hud *hud, const HudContext *ctx);
