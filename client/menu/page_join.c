/* The page that joins a server: by address or invite, from the recent ones, or from the local
 * network. */
#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "menu/page_parts.h"
#include "menu/pages.h"
#include "protocol/disconnect.h"

enum { FOUND_ROWS = 5 };

static const float row_height = 36;

static LayoutColumn start_list(Canvas *canvas, Box box, const char *heading,
                               const char *placeholder)
{
    text_draw(canvas, (Vec2){box.low.x + 4, box.low.y + 8},
              (TextStyle){THEME_DIM, 12, .is_bold = true}, heading);
    text_draw(canvas, (Vec2){box.low.x + 4, box.low.y + 42},
              (TextStyle){colour_fade(THEME_DIM, 0.7F), 14, .align = ALIGN_LEFT}, placeholder);
    return (LayoutColumn){box.low.x, box.high.x - box.low.x, box.low.y + 24};
}

static bool server_button(Menu *menu, LayoutColumn *list, const char *label, const char *detail,
                          const char *address)
{
    if (!widgets_button(&menu->widgets, layout_row(list, row_height), label, detail)) {
        return false;
    }
    utf8_copy_plain(menu->address, sizeof menu->address, address);
    menu->widgets.edited.text = NULL;
    return true;
}

static bool list_recent(Menu *menu, Box box)
{
    const Preferences *preferences = menu->preferences;
    LayoutColumn list = start_list(menu->widgets.canvas, box, "RECENT",
                                   preferences->recent[0][0] ? "" : "None yet");
    bool is_chosen = false;
    for (int i = 0; i < PREFERENCES_RECENT && preferences->recent[i][0]; i++) {
        is_chosen |= server_button(menu, &list, preferences->recent[i], "", preferences->recent[i]);
    }
    return is_chosen;
}

static const char *search_status(const Menu *menu)
{
    if (!menu->has_searched) {
        return "Not searched yet";
    }
    if (menu->servers.count > 0) {
        return "";
    }
    return menu->servers.is_searching ? "Searching…" : "No server answered";
}

static bool found_server_button(Menu *menu, LayoutColumn *list, const ServerListItem *server)
{
    const ServerStatus *status = &server->status;
    char detail[TITLE_SIZE + 64] = "another version";
    if (status->protocol == PROTOCOL_VERSION) {
        snprintf(detail, sizeof detail, "%d/%d, %s%s%s", status->players, status->max_players,
                 *status->key ? "" : "not encrypted, ", status->has_password ? "locked, " : "",
                 status->scenario);
    }
    return server_button(menu, list, status->name, detail, address_format(server->address).text);
}

static bool list_found(Menu *menu, Box box)
{
    LayoutColumn list =
        start_list(menu->widgets.canvas, box, "ON YOUR NETWORK", search_status(menu));
    const int count = menu->servers.count;
    const int rows = count > FOUND_ROWS ? FOUND_ROWS - 1 : FOUND_ROWS;
    menu->first_listed = menu->first_listed < count ? menu->first_listed : 0;
    bool is_chosen = false;
    for (int i = 0; i < min_int(rows, count); i++) {
        is_chosen |= found_server_button(menu, &list,
                                         &menu->servers.items[(menu->first_listed + i) % count]);
    }
    if (count > FOUND_ROWS &&
        widgets_button(&menu->widgets, layout_row(&list, row_height), "More", NULL)) {
        menu->first_listed = (menu->first_listed + rows) % count;
    }
    return is_chosen;
}

static int count_rows(const Menu *menu)
{
    int recent = 0;
    while (recent < PREFERENCES_RECENT && menu->preferences->recent[recent][0]) {
        recent++;
    }
    return clamp_int(max_int(recent, menu->servers.count), 2, FOUND_ROWS);
}

/* A pasted invite replaces what the field held, and any words that were copied before it. */
static void drop_text_before_invite(char *address)
{
    const char *invite = *address ? strstr(address + 1, "muster://") : NULL;
    if (invite) {
        memmove(address, invite, strlen(invite) + 1);
    }
}

MenuAction page_join(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const float lists_height = 24 + (row_height + 8) * (float)count_rows(menu);
    LayoutColumn column = page_card(menu, "Join a game", 760, 356 + lists_height);
    const TextField fields[] = {
        {"Address", "paste an invite, or type HOST or HOST:PORT", menu->address,
         sizeof menu->address, false},
        {"Password", "if the server has one", menu->join_password, sizeof menu->join_password,
         true},
        {"Your name", "", menu->preferences->name, sizeof menu->preferences->name, false},
    };
    MenuAction action = MENU_NONE;
    for (int i = 0; i < COUNT_OF(fields); i++) {
        action = widgets_field(widgets, layout_row(&column, 46), fields[i]) ? MENU_JOIN : action;
    }
    drop_text_before_invite(menu->address);
    const Box row = layout_row(&column, 46);
    const char *const labels[] = {"Join", "Watch", "Search LAN", "Back"};
    const MenuAction actions[] = {MENU_JOIN, MENU_WATCH, MENU_SEARCH, MENU_NONE};
    for (int i = 0; i < COUNT_OF(labels); i++) {
        if (widgets_button(widgets, layout_split(row, i, COUNT_OF(labels)), labels[i], NULL)) {
            action = actions[i];
            widgets->command = action == MENU_NONE ? NAV_BACK : NAV_NONE;
        }
    }
    page_notice(menu, &column);

    const Box lists = layout_row(&column, lists_height);
    action = list_recent(menu, layout_split(lists, 0, 2)) ? MENU_JOIN : action;
    action = list_found(menu, layout_split(lists, 1, 2)) ? MENU_JOIN : action;
    if ((action == MENU_JOIN || action == MENU_WATCH) &&
        !menu->address[strspn(menu->address, " ")]) {
        error_format(&menu->notice, "type the server's address first, or search for one");
        return MENU_NONE;
    }
    return action;
}
