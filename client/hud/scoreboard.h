/* The scoreboard, and the results at the end of a round. */
#pragma once

#include "hud/hud_context.h"
#include "profile/best_times.h"
#include "ui/layout.h"

void scoreboard_draw(Canvas *canvas, const HudContext *ctx);

/* Of a card for the results, where there is room for it. */
float scoreboard_results_width(const Canvas *canvas, const Podium *podium);

/* Takes as much of the column as they need. */
void scoreboard_fill_results(Canvas *canvas, LayoutColumn *column, const HudContext *ctx,
                             const Podium *podium);

/* For 4 s after the sheep that wins the round, whatever the canvas's opacity. */
void scoreboard_draw_confetti(Canvas *canvas, const HudContext *ctx);

/* On a card of their own. Returns an empty row at the foot of the card. */
Box scoreboard_draw_results(Canvas *canvas, const HudContext *ctx, const Podium *podium,
                            float footer_height);
