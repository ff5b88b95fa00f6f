/* Fills the menu's list: the built-in scenarios, the player's own files, and the medals won. */
#pragma once

#include "menu/scenario_list.h"

void scenario_loader_refresh(ScenarioList *list);
