#include "menu/menu.h"

#include "menu/pages.h"

MenuAction menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt)
{
    static MenuAction (*const pages[])(Menu *) = {
        [PAGE_TITLE] = page_title,       [PAGE_GAME] = page_game,         [PAGE_SETUP] = page_setup,
        [PAGE_REPLAYS] = page_replays,   [PAGE_RESULTS] = page_results,   [PAGE_HOST] = page_host,
        [PAGE_JOIN] = page_join,         [PAGE_SETTINGS] = page_settings, [PAGE_KEYS] = page_keys,
        [PAGE_IN_GAME] = page_in_game,   [PAGE_WAITING] = page_waiting,   [PAGE_ENDED] = page_ended,
        [PAGE_QUESTION] = page_question, [PAGE_MAP] = page_map,
    };
    const Page page = menu->page_stack[menu->depth - 1];
    menu->time += dt;
    menu->next = page;
    widgets_begin(&menu->widgets, canvas, input);
    const MenuAction action = pages[page](menu);
    widgets_end(&menu->widgets);
    if (menu->next != page) {
        menu_open(menu, menu->next);
    } else if (menu->widgets.command == NAV_BACK && page != PAGE_TITLE) {
        menu_back(menu);
    }
    return action;
}
