/* The parts that menu pages are built from. */
#pragma once

#include "menu/menu_state.h"
#include "ui/layout.h"

/* Draws a card with a heading. */
LayoutColumn page_card(Menu *menu, const char *heading, float width, float height);

/* The notice, with a capital letter. */
Error page_notice_text(const Menu *menu);

/* Draws the notice in a row two lines high. */
void page_notice(Menu *menu, LayoutColumn *column);

/* A row of Back and, if it has a label, the page's own button. True if that is pressed. */
bool page_buttons(Menu *menu, LayoutColumn *column, const char *label);
