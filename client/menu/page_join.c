/* The page that joins a server: by address or invite, a recent one, or one on the LAN. */
#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "menu/pages.h"
#include "protocol/disconnect.h"

typedef struct JoinPage {
    char address[INVITE_TEXT_SIZE], password[PASSWORD_FIELD_SIZE];
} JoinPage;

static void start_list(Menu *menu, LayoutColumn *list, const char *heading, const char *placeholder)
{
    list->y += 12;
    page_caption(menu, layout_row(list, 14), heading);
    if (*placeholder) {
        text_draw(menu->widgets.canvas, (Vec2){list->left + 4, box_middle(page_row(menu, list)).y},
                  (TextStyle){colour_fade(THEME_DIM, 0.7F), 14, .align = ALIGN_LEFT}, placeholder);
    }
}

MenuRequest page_join_fill(Menu *menu, const char *address, const char *password)
{
    JoinPage *page = MENU_STATE(menu, page_join, JoinPage);
    if (address) {
        utf8_copy_plain(page->address, sizeof page->address, address);
        menu->widgets.edited.text = NULL;
    }
    if (password) {
        utf8_copy_plain(page->password, sizeof page->password, password);
    }
    return (MenuRequest){MENU_JOIN, page->address, .password = page->password};
}

static void server_button(Menu *menu, LayoutColumn *list, const char *label, const char *detail,
                          const char *address, MenuAction action)
{
    widgets_identify(&menu->widgets, address, 0);
    if (widgets_button(&menu->widgets, page_row(menu, list), label, detail)) {
        menu->request = page_join_fill(menu, address, NULL);
        menu->request.action = action;
    }
}

static void list_recent(Menu *menu, LayoutColumn *list)
{
    const Preferences *preferences = menu->preferences;
    start_list(menu, list, "RECENT", preferences->recent[0][0] ? "" : "None yet");
    for (int i = 0; i < PREFERENCES_RECENT && preferences->recent[i][0]; i++) {
        server_button(menu, list, preferences->recent[i], "", preferences->recent[i], MENU_JOIN);
    }
}

static void found_server_button(Menu *menu, LayoutColumn *list, const ServerListItem *server)
{
    const ServerStatus *status = &server->status;
    char detail[TITLE_SIZE + 64] = "another version";
    if (status->protocol == PROTOCOL_VERSION) {
        snprintf(detail, sizeof detail, "%d/%d, %s%s%s", status->players, status->max_players,
                 *status->key ? "" : "not encrypted, ", status->has_password ? "locked, " : "",
                 status->scenario);
    }
    server_button(menu, list, status->name, detail, address_format(server->address).text,
                  status->max_rooms > 0 ? MENU_LIST : MENU_JOIN);
}

static void list_found(Menu *menu, LayoutColumn *list)
{
    const ServerList *servers = &menu->view->servers;
    const int count = servers->count;
    const char *none = servers->is_searching      ? "Searching…"
                       : menu->view->has_searched ? "No server answered"
                                                  : "Not searched yet";
    start_list(menu, list,
               count < SERVER_LIST_MAX ? "ON YOUR NETWORK" : "ON YOUR NETWORK: THE FIRST TO ANSWER",
               count > 0 ? "" : none);
    for (int i = 0; i < count; i++) {
        found_server_button(menu, list, &servers->items[i]);
    }
}

/* A pasted invite replaces what the field held, and any words that were copied with it. */
static void drop_text_around_invite(char *address)
{
    const char *invite = *address ? strstr(address + 1, "muster://") : NULL;
    if (invite) {
        memmove(address, invite, strlen(invite) + 1);
    }
    if (strstr(address, "muster://")) {
        address[strcspn(address, " ")] = '\0';
    }
}

void page_join(Menu *menu)
{
    JoinPage *page = MENU_STATE(menu, page_join, JoinPage);
    LayoutColumn column = page_card(menu, "Join a game", 760);
    const TextField fields[] = {
        {"Address", "a link, an invite, or HOST:PORT", page->address, sizeof page->address, false},
        {"Password", "if the server has one", page->password, sizeof page->password, true},
        {"Your name", "", menu->preferences->name, sizeof menu->preferences->name, false},
    };
    bool joins = false;
    for (int i = 0; i < COUNT_OF(fields); i++) {
        joins |= widgets_field(&menu->widgets, page_row(menu, &column), fields[i]);
    }
    drop_text_around_invite(page->address);
    LayoutGrid grid = layout_grid(column, widgets_row_height(menu->widgets.canvas), 5, 96);
    joins |= widgets_button(&menu->widgets, layout_cell(&grid), "Join", NULL);
    const bool watches = widgets_button(&menu->widgets, layout_cell(&grid), "Watch", NULL);
    const bool lists_rooms = widgets_button(&menu->widgets, layout_cell(&grid), "Rooms", NULL);
    joins |= watches || lists_rooms;
    page_action(menu, layout_cell(&grid), "Search LAN", MENU_SEARCH);
    page_back(menu, layout_cell(&grid), "Back");
    if (joins && !page->address[strspn(page->address, " ")]) {
        error_format(&menu->notice, "type the server's address first, or search for one");
    } else if (joins) {
        menu->request = page_join_fill(menu, NULL, NULL);
        menu->request.action = lists_rooms ? MENU_LIST : MENU_JOIN;
        menu->request.spectates = watches;
    }
    const int columns = page_columns(&column);
    LayoutColumn recent = layout_column(grid.column, 0, columns);
    list_recent(menu, &recent);
    LayoutColumn found = columns > 1 ? layout_column(grid.column, 1, columns) : recent;
    list_found(menu, &found);
    widgets_scroll_end(&menu->widgets, max_float(recent.y, found.y) - LAYOUT_GAP);
}
