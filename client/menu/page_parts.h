/* The parts that menu pages are built from. */
#pragma once

#include "menu/menu.h"
#include "ui/layout.h"

/* Draws a card with a heading, which may be empty, and the notice if there is one. It narrows to
 * suit the screen, and is as tall as what follows, which scrolls if it must. */
LayoutColumn page_card(Menu *menu, const char *heading, float width);

/* Ends a card's body, and returns the places of that many buttons, which stay under it. */
LayoutGrid page_footer(Menu *menu, const LayoutColumn *body, int count);

/* Goes back to the body, on a page whose footer is to have the first focus. */
void page_resume_body(Menu *menu);

/* The y at which a body fills the screen, for a card that is to keep its size. */
float page_full_bottom(const Menu *menu);

/* For a page with no card: the notice, if there is one, along the top of the screen. */
void page_notice_strip(Menu *menu);

/* The row of one control. */
Box page_row(const Menu *menu, LayoutColumn *column);

/* A small heading at the top left of the box. */
void page_caption(Menu *menu, Box box, const char *text);

/* Each wraps, and takes as much of the column as it needs. A note is small, dim and centred. */
void page_paragraph(Menu *menu, LayoutColumn *column, TextStyle style, const char *text);
void page_note(Menu *menu, LayoutColumn *column, const char *text);

/* With a capital letter. */
Error page_sentence(const Error *error);

/* Buttons that make a request, open a page, or go back. Each is true if it is pressed. */
bool page_action(Menu *menu, Box box, const char *label, MenuAction action);
bool page_link(Menu *menu, Box box, const char *label, Page *page);
bool page_back(Menu *menu, Box box, const char *label);

/* Buttons that copy to the clipboard, and say so: text that outlives the frame, or a win. */
void page_copy(Menu *menu, Box box, const char *label, const char *text);
void page_copy_result(Menu *menu, Box box, const char *label, const BestTime *time);

/* A footer of Back and, if it has a label, the page's own button. True if that is pressed. */
bool page_buttons(Menu *menu, const LayoutColumn *column, const char *label);

/* Requests a command for the room. */
void page_command(Menu *menu, RoomCommandKind kind, int number, const char *text);

static inline bool page_is_owner(const Menu *menu)
{
    return menu->view->game->room.owner == menu->view->own_id;
}

/* As a phone on its side is. */
static inline bool page_is_low(const Menu *menu)
{
    return menu->widgets.canvas->size.y < 500;
}

/* How many columns a card's body has room for: 1 or 2. */
static inline int page_columns(const LayoutColumn *body)
{
    return body->width < 600 ? 1 : 2;
}
