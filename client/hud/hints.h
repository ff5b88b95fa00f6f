/* Tutorial hints: one at a time, when it applies. Most are shown once. */
#pragma once

#include "hud/key_help.h"
#include "hud/marker_targets.h"

typedef enum Hint {
    HINT_NONE,
    HINT_POINTER,
    HINT_DRIVE,
    HINT_TEAM,
    HINT_PUSH,
    HINT_WEAVE,
    HINT_ARROW,
    HINT_STRAYS,
    HINT_CREEP,
    HINT_VIEW,
    /* These three interrupt the others, whenever they apply. */
    HINT_TOO_CLOSE,
    HINT_SCOOP,
    HINT_TIP,
    HINT_COUNT,
} Hint;

typedef struct Hints {
    Hint showing;
    float age, opacity;
    float driven; /* seconds */
    bool is_done[HINT_COUNT];
} Hints;

void hints_update(Hints *hints, const HudContext *ctx, const MarkerTargets *targets, float dt);
void hints_draw(Canvas *canvas, const Hints *hints, KeyHelp help, const HudContext *ctx);
