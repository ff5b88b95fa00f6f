/* The pages of the menu. Each draws itself and takes a frame of input. */
#pragma once

#include "menu/menu_state.h"
#include "ui/layout.h"

MenuAction page_title(Menu *menu);
MenuAction page_game(Menu *menu);
MenuAction page_setup(Menu *menu);
MenuAction page_results(Menu *menu);
MenuAction page_replays(Menu *menu);
MenuAction page_host(Menu *menu);
MenuAction page_join(Menu *menu);
MenuAction page_settings(Menu *menu);
MenuAction page_keys(Menu *menu);
MenuAction page_in_game(Menu *menu);
MenuAction page_lobby(Menu *menu); /* page_in_game, for a host */
MenuAction page_map(Menu *menu);
MenuAction page_question(Menu *menu);
MenuAction page_waiting(Menu *menu);
MenuAction page_ended(Menu *menu);

/* For a page that opens by itself: Enter or the horn, pressed just then, presses no button. */
void page_ignore_early_accept(Menu *menu);

/* The rows that choose the scenario, the flock and the bots, for the pages that host. They are 258
 * units high. */
void page_game_choices(Menu *menu, LayoutColumn *column);
