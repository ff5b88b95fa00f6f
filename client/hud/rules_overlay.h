/* A debug overlay of one sheep's rule radii and field of view. */
#pragma once

#include "hud/hud_context.h"

/* The id of the tracked sheep nearest to a point, or -1. */
int rules_overlay_choose(const SheepVisuals *flock, Vec2 ground);

/* False if that sheep is no longer there. */
bool rules_overlay_draw(Canvas *canvas, const HudContext *ctx, int sheep_id);
