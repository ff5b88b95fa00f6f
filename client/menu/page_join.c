/* The page that joins a server: by address, from the recent ones, or from the local network. */
#include <string.h>

#include "base/text.h"
#include "menu/page_parts.h"
#include "protocol/disconnect.h"

enum { FOUND_ROWS = 5 };

static const float row_height = 36;

static Column start_list(Canvas *canvas, Box box, const char *heading, const char *instead)
{
    pen_write(canvas, (Vec2){box.low.x + 4, box.low.y + 8}, (Pen){THEME_DIM, 12, .is_bold = true},
              heading);
    pen_write(canvas, (Vec2){box.low.x + 4, box.low.y + 42},
              (Pen){colour_fade(THEME_DIM, 0.7F), 14, .align = ALIGN_LEFT}, instead);
    return (Column){box.low.x, box.high.x - box.low.x, box.low.y + 24};
}

static bool offer_server(Menu *menu, Column *list, const char *label, const char *detail,
                         const char *address)
{
    if (!widgets_button(&menu->widgets, column_row(list, row_height), label, detail)) {
        return false;
    }
    text_copy_plain(menu->address, sizeof menu->address, address);
    menu->widgets.edited = NULL;
    return true;
}

static bool list_recent(Menu *menu, Box box)
{
    const Preferences *preferences = menu->preferences;
    Column list = start_list(menu->widgets.canvas, box, "RECENT",
                             preferences->recent[0][0] ? "" : "None yet");
    bool is_chosen = false;
    for (int i = 0; i < PREFERENCES_RECENT && preferences->recent[i][0]; i++) {
        is_chosen |= offer_server(menu, &list, preferences->recent[i], "", preferences->recent[i]);
    }
    return is_chosen;
}

static const char *state_of_search(const Menu *menu)
{
    if (!menu->search) {
        return "Not searched yet";
    }
    if (menu->search->found_count > 0) {
        return "";
    }
    return menu->is_searching ? "Searching…" : "No server answered";
}

static bool offer_found(Menu *menu, Column *list, const FoundServer *server)
{
    const ServerStatus *status = &server->status;
    char detail[TITLE_SIZE + 64] = "another version";
    if (status->protocol == PROTOCOL_VERSION) {
        snprintf(detail, sizeof detail, "%d/%d, %s%s", status->players, status->max_players,
                 status->has_password ? "locked, " : "", status->scenario);
    }
    return offer_server(menu, list, status->name, detail, address_format(server->address).text);
}

static bool list_found(Menu *menu, Box box)
{
    Column list = start_list(menu->widgets.canvas, box, "ON YOUR NETWORK", state_of_search(menu));
    const int count = menu->search ? menu->search->found_count : 0;
    const int rows = count > FOUND_ROWS ? FOUND_ROWS - 1 : FOUND_ROWS;
    menu->first_found = menu->first_found < count ? menu->first_found : 0;
    bool is_chosen = false;
    for (int i = 0; i < min_int(rows, count); i++) {
        is_chosen |=
            offer_found(menu, &list, &menu->search->found[(menu->first_found + i) % count]);
    }
    if (count > FOUND_ROWS &&
        widgets_button(&menu->widgets, column_row(&list, row_height), "More", NULL)) {
        menu->first_found = (menu->first_found + rows) % count;
    }
    return is_chosen;
}

static int count_rows(const Menu *menu)
{
    int recent = 0;
    while (recent < PREFERENCES_RECENT && menu->preferences->recent[recent][0]) {
        recent++;
    }
    return clamp_int(max_int(recent, menu->search ? menu->search->found_count : 0), 2, FOUND_ROWS);
}

Wish page_join(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const float lists_height = 24 + (row_height + 8) * (float)count_rows(menu);
    Column column = page_card(menu, "Join a game", 760, 356 + lists_height);
    const TextField fields[] = {
        {"Address", "type or paste HOST or HOST:PORT", menu->address, sizeof menu->address, false},
        {"Password", "if the server has one", menu->join_password, sizeof menu->join_password,
         true},
        {"Your name", "", menu->preferences->name, sizeof menu->preferences->name, false},
    };
    Wish wish = WISH_NONE;
    for (int i = 0; i < COUNT_OF(fields); i++) {
        wish = widgets_field(widgets, column_row(&column, 46), fields[i]) ? WISH_JOIN : wish;
    }
    const Box row = column_row(&column, 46);
    const char *const labels[] = {"Join", "Watch", "Search LAN", "Back"};
    const Wish wishes[] = {WISH_JOIN, WISH_WATCH, WISH_SEARCH, WISH_NONE};
    for (int i = 0; i < COUNT_OF(labels); i++) {
        if (widgets_button(widgets, column_part(row, i, COUNT_OF(labels)), labels[i], NULL)) {
            wish = wishes[i];
            widgets->move = wish == WISH_NONE ? MOVE_BACK : MOVE_NONE;
        }
    }
    page_notice(menu, &column);

    const Box lists = column_row(&column, lists_height);
    wish = list_recent(menu, column_part(lists, 0, 2)) ? WISH_JOIN : wish;
    wish = list_found(menu, column_part(lists, 1, 2)) ? WISH_JOIN : wish;
    if ((wish == WISH_JOIN || wish == WISH_WATCH) && !menu->address[strspn(menu->address, " ")]) {
        error_format(&menu->notice, "type the server's address first, or search for one");
        return WISH_NONE;
    }
    return wish;
}
