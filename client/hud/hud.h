/* All that is drawn over a game in progress. */
#pragma once

#include "hud/chat_box.h"
#include "hud/hints.h"
#include "profile/best_times.h"
#include "profile/preferences.h"

/* Zero it to start. */
typedef struct Hud {
    ChatBox chat;
    Podium podium; /* for the results */
    bool shows_keys, shows_net_graph, shows_rules, shows_scores;
    int chosen_sheep;

    MarkerTargets targets;
    Hints hints;
    float age;         /* seconds */
    float results_age; /* 0 while the round runs */
    float frame_time;  /* smoothed */
    float glow;
    int home;
    char message[128];
    float message_seconds; /* seconds more */
} Hud;

/* Takes the keys that show and hide things. */
void hud_control(Hud *hud, const HudContext *context, const Bindings *bindings,
                 const InputState *input);

/* Shows a line under the clock for a while. */
void hud_show_message(Hud *hud, const char *text, float seconds);

void hud_update(Hud *hud, const HudContext *context, float dt);

void hud_draw(Canvas *canvas, Hud *hud, const HudContext *context, const Preferences *preferences,
              bool is_on_pad);
