/* Shows how far each of one sheep's rules reaches, and the arc that it can see. */
#pragma once

#include "hud/hud_context.h"
#include "ui/canvas.h"

/* The id of the tracked sheep nearest to a place, or -1. */
int rules_overlay_choose(const SheepVisuals *sheep_visuals, Vec2 ground);

/* False if that sheep is no longer there. */
bool rules_overlay_draw(Canvas *canvas, const HudContext *context, int sheep_id);
