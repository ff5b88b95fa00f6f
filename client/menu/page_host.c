/* The page that sets up a game to host. */
#include "menu/page_parts.h"
#include "menu/pages.h"

static const char *describe_reach(const Menu *menu)
{
    if (menu->maps_port) {
        return "Your router is asked to let in friends on the internet, until the game ends.";
    }
    return "Players on your own network can join.";
}

MenuAction page_host(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    LayoutColumn column = page_card(menu, "Host a game", 580, menu->can_serve_page ? 668 : 614);
    page_game_choices(menu, &column);
    const TextField port = {"Port", "", menu->port, sizeof menu->port, false};
    const TextField password = {"Password", "none: anyone may join", menu->host_password,
                                sizeof menu->host_password, true};
    bool is_ready = widgets_field(widgets, layout_row(&column, 46), port);
    is_ready |= widgets_field(widgets, layout_row(&column, 46), password);
    widgets_switch(widgets, layout_row(&column, 46), "Open router port", &menu->maps_port);
    if (menu->can_serve_page) {
        widgets_switch(widgets, layout_row(&column, 46), "Browser link", &menu->serves_page);
    }
    if (*menu->notice.text) {
        page_notice(menu, &column);
    } else {
        text_draw(widgets->canvas, box_middle(layout_row(&column, 36)),
                  (TextStyle){THEME_DIM, 13, ALIGN_CENTRE, .max_width = column.width},
                  describe_reach(menu));
    }
    return page_buttons(menu, &column, "Host") || is_ready ? MENU_HOST : MENU_NONE;
}
