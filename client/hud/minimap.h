/* The minimap: the whole field, with north up. */
#pragma once

#include "hud/hud_layout.h"

/* Returns its box. It draws nothing while the overhead view shows it all, or if there is no room.
 */
Box minimap_draw(HudLayout *layout, const HudContext *ctx, const MarkerTargets *targets);
