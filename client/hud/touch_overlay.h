/* The stick and the buttons of a touch screen. */
#pragma once

#include "hud/hud_context.h"
#include "input/input_state.h"

void touch_overlay_draw(Canvas *canvas, const HudContext *ctx, const InputState *input);
