/* The top bar: title, player count, sheep home, and the clock. */
#pragma once

#include "hud/hud_context.h"

/* `glow` runs from 1, as a sheep comes home, to 0. */
void status_bar_draw(Canvas *canvas, const HudContext *ctx, float glow);
