/* What the menu's pages share. */
#pragma once

#include "menu/menu.h"

/* Hands out rows from the top down. */
typedef struct Column {
    float left, width, y;
} Column;

Box column_row(Column *column, float height);

/* One of `count` equal parts of a row. */
Box column_part(Box row, int part, int count);

/* Draws a card with a heading. */
Column page_card(Menu *menu, const char *heading, float width, float height);

/* The notice, if there is one, in the room of two lines. */
void page_notice(Menu *menu, Column *column);

/* A row of Back and, if it has a label, the page's own button. True if that is pressed. */
bool page_buttons(Menu *menu, Column *column, const char *label);

/* The chosen game in a few words. */
void page_describe_game(const Menu *menu, char *text, size_t size);

Wish page_game(Menu *menu);
Wish page_host(Menu *menu);
Wish page_join(Menu *menu);
Wish page_settings(Menu *menu);
Wish page_keys(Menu *menu);
