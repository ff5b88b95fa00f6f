/* A scenario's map, with its sheep where they start. */
#pragma once

#include "menu/scenario_list.h"
#include "ui/layout.h"
#include "ui/widgets.h"

void scenario_picture_draw(Canvas *canvas, Box room, const ScenarioSummary *summary);

/* A grid for tiles, with as many columns as fit. */
LayoutGrid scenario_picture_grid(LayoutColumn column);

/* A button with the picture, the title and the player's medal, for a card's body. */
bool scenario_picture_tile(Widgets *widgets, Box box, const ScenarioSummary *summary);
