/* The scoreboard, and the results at the end of a round. */
#pragma once

#include "hud/hud_context.h"
#include "profile/best_times.h"

void scoreboard_draw(Canvas *canvas, const HudContext *ctx);

void scoreboard_draw_results(Canvas *canvas, const HudContext *ctx, const Podium *podium);
