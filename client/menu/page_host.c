/* The page that sets up a game to host. */
#include "base/number.h"
#include "menu/game_choice.h"
#include "menu/pages.h"
#include "protocol/message.h"

typedef struct HostPage {
    Preferences choice;
    char port[8], password[PASSWORD_FIELD_SIZE];
    bool maps_port, serves_page;
} HostPage;

void page_host(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    HostPage *page = MENU_STATE(menu, page_host, HostPage);
    char usual[sizeof page->port];
    snprintf(usual, sizeof usual, "%d", DEFAULT_PORT);
    LayoutColumn column = page_card(menu, "Host a game", 580);
    page->choice = menu_has_just_opened(menu) ? *menu->preferences : page->choice;
    game_choice_scenario_rows(menu, &column, &page->choice);
    game_choice_flock_rows(menu, &column, &page->choice);
    bool is_ready = widgets_field(widgets, page_row(menu, &column),
                                  (TextField){"Port", usual, page->port, sizeof page->port, false});
    is_ready |= widgets_field(widgets, page_row(menu, &column),
                              (TextField){"Password", "none: anyone may join", page->password,
                                          sizeof page->password, true});
    widgets_switch(widgets, page_row(menu, &column), "Open router port", &page->maps_port);
    if (menu->view->can_serve_page) {
        widgets_switch(widgets, page_row(menu, &column), "Browser link", &page->serves_page);
    }
    page_note(menu, &column,
              page->maps_port
                  ? "Your router is asked to let in friends on the internet, until the game ends."
                  : "Players on your own network can join.");
    int64_t port = 0;
    if ((page_buttons(menu, &column, "Host") || is_ready) &&
        (number_parse_int(*page->port ? page->port : usual, 1, UINT16_MAX, &port, &menu->notice) ||
         FAIL_AT(&menu->notice, "the port"))) {
        game_choice_store(menu, &page->choice);
        menu->request =
            (MenuRequest){MENU_HOST, .password = page->password, .port = (int)port,
                          .maps_port = page->maps_port, .serves_page = page->serves_page};
    }
}
