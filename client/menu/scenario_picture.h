/* A scenario's map, with its sheep where they start. */
#pragma once

#include "menu/scenario_list.h"
#include "ui/canvas.h"

void scenario_picture_draw(Canvas *canvas, Box room, const ScenarioSummary *summary);
