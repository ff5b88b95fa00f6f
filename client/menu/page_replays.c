/* The list of replays. */
#include "menu/pages.h"

void page_replays(Menu *menu)
{
    XdgPath *chosen = MENU_STATE(menu, page_replays, XdgPath);
    const ReplayList *list = &menu->view->replays;
    LayoutColumn column = page_card(menu, "Replays", 580);
    for (int i = 0; i < list->count; i++) {
        const Box row = page_row(menu, &column);
        if (widgets_is_near(&menu->widgets, row) &&
            widgets_button(&menu->widgets, row, list->names[i], "")) {
            *chosen = replays_path(list->names[i]);
            menu->request = (MenuRequest){MENU_REPLAY, .text = chosen->text};
        }
    }
    if (list->count == 0) {
        page_note(menu, &column, "Games that you play alone or host appear here");
    }
    page_buttons(menu, &column, NULL);
}
