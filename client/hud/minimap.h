/* The whole field in a corner of the screen, with north up. */
#pragma once

#include "hud/marker_targets.h"
#include "ui/canvas.h"

Box minimap_box(const Canvas *canvas, const Map *map);

/* Draws nothing while the overhead view shows it all. */
void minimap_draw(Canvas *canvas, const HudContext *context, const MarkerTargets *targets);
