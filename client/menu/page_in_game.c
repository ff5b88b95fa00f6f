/* The menu of a match that has no owner. */
#include "menu/pages.h"

void page_in_game(Menu *menu)
{
    const MenuView *view = menu->view;
    LayoutColumn column = page_card(menu, "Menu", 420);
    page_note(menu, &column, view->status);
    page_back(menu, page_row(menu, &column), "Resume");
    if (view->can_restart) {
        page_action(menu, page_row(menu, &column), "Start again", MENU_AGAIN);
    } else if (view->game) {
        page_link(menu, page_row(menu, &column), "Best times", page_times);
    }
    if (view->host) {
        page_link(menu, page_row(menu, &column), "Players", page_lobby);
    }
    page_link(menu, page_row(menu, &column), "Settings", page_settings);
    page_action(menu, page_row(menu, &column), "Leave", MENU_LEAVE);
    if (!view->is_in_browser) {
        page_action(menu, page_row(menu, &column), "Quit", MENU_QUIT);
    }
}
