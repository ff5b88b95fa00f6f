/* A server's rooms: open one, join one by its code, or choose a public one. */
#include "menu/pages.h"

typedef struct RoomsPage {
    char code[INVITE_TEXT_SIZE];
} RoomsPage;

/* The field takes a room's link too. */
static void join_typed(Menu *menu, const char *text, bool spectates)
{
    Invite link;
    if (!text[strspn(text, " ")]) {
        error_format(&menu->notice, "type the room's code first");
    } else if ((invite_parse(text, DEFAULT_PORT, &link, &(Error){0}) && *link.room.text) ||
               room_code_parse(text, &link.room, &menu->notice)) {
        menu->request = (MenuRequest){MENU_ROOM, .room = link.room, .spectates = spectates};
    }
}

static void list_rooms(Menu *menu, LayoutColumn column)
{
    const RoomList *list = &menu->view->rooms;
    page_caption(menu, layout_row(&column, 12),
                 list->count == 0              ? "NO ROOM IS PUBLIC"
                 : list->count < ROOM_LIST_MAX ? "PUBLIC ROOMS"
                                               : "THE NEWEST PUBLIC ROOMS");
    for (int i = 0; i < list->count; i++) {
        const RoomListing *room = &list->items[i];
        char detail[TITLE_SIZE + 64];
        snprintf(detail, sizeof detail, "%d/%d, %s%s", room->drivers, room->seats,
                 room->is_playing ? "playing " : "", room->title);
        widgets_identify(&menu->widgets, room->code.text, 0);
        if (widgets_button(&menu->widgets, page_row(menu, &column), room->owner, detail)) {
            menu->request = (MenuRequest){MENU_ROOM, .room = room->code};
        }
    }
    widgets_scroll_end(&menu->widgets, column.y - LAYOUT_GAP);
}

void page_rooms(Menu *menu)
{
    RoomsPage *page = MENU_STATE(menu, page_rooms, RoomsPage);
    Widgets *widgets = &menu->widgets;
    const LayoutColumn body = page_card(menu, "Rooms", 900);
    const int columns = page_columns(&body);
    LayoutColumn column = layout_column(body, 0, columns);
    if (page_action(menu, page_row(menu, &column), "New room", MENU_ROOM)) {
        menu->request.room = (RoomCode){ROOM_CODE_NEW};
    }
    bool joins =
        widgets_field(widgets, page_row(menu, &column),
                      (TextField){"Code", "such as K7M3XW9", page->code, sizeof page->code, false});
    Box row = page_row(menu, &column);
    joins |= widgets_button(widgets, layout_split(row, 0, 2), "Join by code", NULL);
    const bool watches = widgets_button(widgets, layout_split(row, 1, 2), "Watch", NULL);
    if (joins || watches) {
        join_typed(menu, page->code, watches);
    }
    page_action(menu, page_row(menu, &column), "The server's own game", MENU_ROOM);
    row = page_row(menu, &column);
    page_action(menu, layout_split(row, 0, 2), "Refresh", MENU_LIST);
    page_back(menu, layout_split(row, 1, 2), "Back");
    if (menu->view->is_in_browser && widgets_take(widgets, NAV_BACK)) {
        menu->request.action = MENU_QUIT;
    }
    column.y += LAYOUT_GAP;
    list_rooms(menu, columns > 1 ? layout_column(body, 1, columns) : column);
}
