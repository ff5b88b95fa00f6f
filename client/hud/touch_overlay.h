/* The stick and the buttons of a touch screen. */
#pragma once

#include "hud/hud_layout.h"
#include "input/input_state.h"

/* They keep their own scale, whatever the size of the text. */
void touch_overlay_draw(HudLayout *layout, const HudContext *ctx, const InputState *input,
                        bool offers_rules);
