/* The minimap: the whole field, with north up. */
#pragma once

#include "hud/marker_targets.h"

Box minimap_box(const Canvas *canvas, const HudContext *ctx);

/* Draws nothing while the overhead view shows it all. */
void minimap_draw(Canvas *canvas, const HudContext *ctx, const MarkerTargets *targets);
