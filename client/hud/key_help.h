/* On-screen key help, for the device in use and the keyboard's layout. */
#pragma once

#include "hud/hud_context.h"
#include "input/bindings.h"
#include "ui/theme.h"

typedef struct KeyHelp {
    const Bindings *bindings;
    bool is_on_pad, is_on_touch;
} KeyHelp;

ButtonText key_help_label(KeyHelp help, Action action);

/* The main keys, along the bottom. At `fullness` 0, or on a narrow screen, only the help key. */
void key_help_draw_strip(Canvas *canvas, KeyHelp help, const HudContext *ctx, float fullness);

void key_help_draw_all(Canvas *canvas, KeyHelp help, const HudContext *ctx);
