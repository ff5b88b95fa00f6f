/* The page that hosts a game. */
#include "menu/page_parts.h"
#include "menu/pages.h"

MenuAction page_host(Menu *menu)
{
    LayoutColumn column = page_card(menu, "Host a game", 580, 560);
    page_game_choices(menu, &column);
    const TextField port = {"UDP port", "", menu->port, sizeof menu->port, false};
    const TextField password = {"Password", "none: anyone may join", menu->host_password,
                                sizeof menu->host_password, true};
    bool is_ready = widgets_field(&menu->widgets, layout_row(&column, 46), port);
    is_ready |= widgets_field(&menu->widgets, layout_row(&column, 46), password);
    page_notice(menu, &column);
    return page_buttons(menu, &column, "Host") || is_ready ? MENU_HOST : MENU_NONE;
}
