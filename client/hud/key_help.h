/* Tells the player which button does what, on the device in hand and in the keyboard's layout. */
#pragma once

#include "hud/hud_context.h"
#include "input/bindings.h"
#include "ui/theme.h"

/* The buttons as they are to be shown. */
typedef struct KeyHelp {
    const Bindings *bindings;
    bool is_on_pad;
} KeyHelp;

ButtonText key_help_label(KeyHelp key_help, Action action);

/* The chief ones, along the bottom. With no `fullness`, only how to see the rest. */
void key_help_draw_strip(Canvas *canvas, KeyHelp key_help, const HudContext *context,
                         float fullness);

void key_help_draw_all(Canvas *canvas, KeyHelp key_help, const HudContext *context);
