/* Shows how far each of one sheep's rules reaches, and the arc that it can see. */
#pragma once

#include "hud/hud_context.h"
#include "ui/canvas.h"

/* The id of the tracked sheep nearest to a place, or -1. */
int senses_choose(const Herd *herd, Vec2 ground);

/* False if that sheep is no longer there. */
bool senses_draw(Canvas *canvas, const Sight *sight, int sheep_id);
