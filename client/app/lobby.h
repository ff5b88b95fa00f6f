/* Joins the menu to a match whose rounds wait for a host: opens the lobby, and runs its commands.
 */
#pragma once

#include "app/match.h"
#include "menu/menu_state.h"

/* Once a frame, for a match that is showing. */
void lobby_update(Menu *menu, Match *match);

/* For MENU_COMMAND. A failure goes in the menu's notice. */
void lobby_run_command(Menu *menu, const Match *match);
