/* The top of the screen in play: the scenario and its players, sheep home, and the clock. */
#pragma once

#include "hud/hud_context.h"
#include "ui/canvas.h"

/* `glow` runs from 1, as a sheep comes home, to 0. */
void status_bar_draw(Canvas *canvas, const HudContext *context, float glow);
