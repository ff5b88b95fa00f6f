#include "menu/menu_state.h"

#include <assert.h>

#include "protocol/message.h"

void menu_init(Menu *menu, Preferences *preferences)
{
    *menu = (Menu){.preferences = preferences};
    snprintf(menu->port, sizeof menu->port, "%d", DEFAULT_PORT);
}

void menu_open(Menu *menu, Page page)
{
    assert(menu->depth < MENU_DEPTH);
    menu->focuses[menu->depth] = menu->widgets.focus;
    menu->page_stack[menu->depth++] = page;
    menu->widgets.focus = 0;
    menu->widgets.is_typing = page == PAGE_JOIN;
    menu->opened_at = menu->time;
    menu->rebinding = 0;
}

void menu_back(Menu *menu)
{
    menu->widgets.focus = menu->focuses[--menu->depth];
    menu->widgets.is_typing = false;
    menu->notice = (Error){""};
}

void menu_close(Menu *menu)
{
    while (menu->depth > 0) {
        menu_back(menu);
    }
}
