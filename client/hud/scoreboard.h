/* Who has brought how many home; and at the end of a round, its result. */
#pragma once

#include "hud/hud_context.h"
#include "profile/best_times.h"
#include "ui/canvas.h"

void scoreboard_draw(Canvas *canvas, const HudContext *context);

void scoreboard_draw_results(Canvas *canvas, const HudContext *context, const Podium *podium);
