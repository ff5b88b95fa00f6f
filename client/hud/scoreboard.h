/* The scoreboard, and the results at the end of a round. */
#pragma once

#include "hud/hud_context.h"
#include "profile/best_times.h"

void scoreboard_draw(Canvas *canvas, const HudContext *ctx);

/* Returns an empty row at the foot of the card. */
Box scoreboard_draw_results(Canvas *canvas, const HudContext *ctx, const Podium *podium,
                            float footer_height);
