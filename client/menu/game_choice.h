/* The game that Play and Host start: its scenario, flock and bots. A page works on a copy of the
 * preferences, so that looking at a game does not choose it. */
#pragma once

#include "menu/menu.h"
#include "ui/layout.h"

/* Returns its scenario. If that is gone, or is the daily farm of another day, it is chosen anew. */
const ScenarioSummary *game_choice_update(const Menu *menu, Preferences *choice);

/* With its usual flock and its suggested bots, unless it is the one already chosen. */
void game_choice_set(Preferences *choice, const ScenarioSummary *summary);

/* Makes it the one that Play starts. */
void game_choice_store(Menu *menu, const Preferences *choice);

/* Whether the room could play it. The server's own game plays anything. */
bool game_choice_suits_room(const ScenarioSummary *summary, const RoomState *room);

/* For ROOM_COMMAND_PLAY, which takes no path. */
const char *game_choice_room_name(const ScenarioSummary *summary);

/* Rows of controls. */
void game_choice_scenario_rows(Menu *menu, LayoutColumn *column, Preferences *choice);
void game_choice_flock_rows(Menu *menu, LayoutColumn *column, Preferences *choice);
