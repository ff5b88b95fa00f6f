/* Tutorial hints. Each is shown when it is needed, until it has been read or acted on. */
#pragma once

#include "hud/hud_layout.h"
#include "hud/key_help.h"

/* In the order that they are taught. Those before HINT_POINTER interrupt the others. */
typedef enum Hint {
    HINT_NONE,
    HINT_TIP,
    HINT_SCOOP,
    HINT_TOO_CLOSE,
    HINT_POINTER,
    HINT_SLIDERS,
    HINT_DRIVE,
    HINT_TEAM,
    HINT_RULES,
    HINT_GHOST,
    HINT_PUSH,
    HINT_WEAVE,
    HINT_CREEP,
    HINT_STRAYS,
    HINT_HORN,
    HINT_SWING,
    HINT_ARROW,
    HINT_RECENTRE,
    HINT_VIEW,
    HINT_COUNT,
} Hint;

typedef struct Hints {
    /* For the caller to keep up to date. */
    char *learnt; /* Preferences.learnt, which is added to; NULL while hints are off */
    bool has_sliders, shows_sliders, has_moved_slider;

    Hint showing, next;
    float age;    /* seconds that it has been on the screen */
    float waited; /* seconds that `next` has been needed */
    float opacity;
    float driven; /* seconds */
    bool is_fading, was_drawn, knows_team, was_loaded;
    Placement placement;
} Hints;

void hints_update(Hints *hints, const HudContext *ctx, const MarkerTargets *targets, float dt);
void hints_draw(HudLayout *layout, Hints *hints, KeyHelp help, const HudContext *ctx);
