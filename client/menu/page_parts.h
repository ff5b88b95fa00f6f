/* What the menu's pages share. */
#pragma once

#include "menu/menu.h"
#include "ui/layout.h"

/* Draws a card with a heading. */
LayoutColumn page_card(Menu *menu, const char *heading, float width, float height);

/* The notice, if there is one, in the room of two lines. */
void page_notice(Menu *menu, LayoutColumn *column);

/* A row of Back and, if it has a label, the page's own button. True if that is pressed. */
bool page_buttons(Menu *menu, LayoutColumn *column, const char *label);

/* The chosen game in a few words. */
void page_describe_game(const Menu *menu, char *text, size_t size);

MenuAction page_game(Menu *menu);
MenuAction page_host(Menu *menu);
MenuAction page_join(Menu *menu);
MenuAction page_settings(Menu *menu);
MenuAction page_keys(Menu *menu);
