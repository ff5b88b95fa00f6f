/* Tells the player which button does what, on the device in hand and in the keyboard's layout. */
#pragma once

#include "hud/hud_context.h"
#include "input/bindings.h"
#include "ui/theme.h"

/* The buttons as they are to be shown. */
typedef struct Legend {
    const Bindings *bindings;
    bool is_on_pad;
} Legend;

ButtonText legend_label(Legend legend, Action action);

/* The chief ones, along the bottom. With no `fullness`, only how to see the rest. */
void legend_draw_strip(Canvas *canvas, Legend legend, const Sight *sight, float fullness);

void legend_draw_all(Canvas *canvas, Legend legend, const Sight *sight);
