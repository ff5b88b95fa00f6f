/* The menu of a game with other people: how to join, who is here, the farm and the chat. */
#include "base/text.h"
#include "hud/chat_box.h"
#include "menu/lobby_invite.h"
#include "menu/pages.h"
#include "menu/scenario_picture.h"
#include "world/world_options.h"

typedef struct LobbyPage {
    RosterEntry chosen; /* for page_player */
    ChatBox chat, said;
} LobbyPage;

static void page_player(Menu *menu)
{
    const MenuView *view = menu->view;
    const RosterEntry *player = &MENU_STATE(menu, page_lobby, LobbyPage)->chosen;
    const bool is_owner = page_is_owner(menu);
    LayoutColumn column = page_card(menu, player->name, 520);
    page_buttons(menu, &column, NULL);
    page_resume_body(menu);
    if (page_back(menu, page_row(menu, &column),
                  game_state_is_muted(view->game, player->name) ? "Unmute" : "Mute")) {
        menu->request = (MenuRequest){MENU_MUTE, .text = player->name};
    }
    page_note(menu, &column, "A mute hides their chat from you alone.");
    if (is_owner && page_back(menu, page_row(menu, &column), "Kick")) {
        page_command(menu, ROOM_COMMAND_KICK, player->id, player->name);
    }
    page_note(menu, &column,
              !is_owner ? ""
              : *view->game->room.code.text
                  ? "A kick keeps their browser or game out of this room. With another they can "
                    "come back, unless you lock the room in Options."
                  : "They can join again, unless the game has a password that they lack.");
    widgets_scroll_end(&menu->widgets, column.y - LAYOUT_GAP);
}

static void option_switch(Menu *menu, LayoutColumn *column, const char *label, RoomCommandKind kind,
                          bool was_on, const char *note)
{
    bool is_on = was_on;
    widgets_switch(&menu->widgets, page_row(menu, column), label, &is_on);
    page_note(menu, column, note);
    if (is_on != was_on) {
        page_command(menu, kind, is_on, "");
    }
}

static void page_options(Menu *menu)
{
    const RoomState *room = &menu->view->game->room;
    LayoutColumn column = page_card(menu, "Options", 560);
    const int limit = *room->code.text ? room->max_bots : WORLD_MAX_BOTS;
    int bots = room->bots;
    char text[32];
    snprintf(text, sizeof text, bots > 0 ? "%d" : "None", bots);
    if (widgets_chooser(&menu->widgets, page_row(menu, &column), "Bots", text, &bots,
                        max_int(limit, bots) + 1)) {
        page_command(menu, ROOM_COMMAND_BOTS, bots, "");
    }
    if (*room->code.text) {
        option_switch(menu, &column, "Locked", ROOM_COMMAND_LOCK, room->is_locked,
                      "Nobody new gets in, even with the link. Those who are in can reconnect.");
        option_switch(menu, &column, "Public", ROOM_COMMAND_PUBLIC, room->is_public,
                      "Anyone on this server can find the room, unless it is locked.");
    }
    LayoutGrid footer = page_footer(menu, &column, 2);
    if (page_back(menu, layout_cell(&footer), "Restart round")) {
        page_command(menu, ROOM_COMMAND_RESTART, 0, "");
    }
    page_back(menu, layout_cell(&footer), "Back");
}

static void show_farm(Menu *menu, Box box)
{
    Canvas *canvas = menu->widgets.canvas;
    const GameState *game = menu->view->game;
    const LevelInfo *level = &game->level_info;
    const float width = 1.6F * (box.high.y - box.low.y);
    const ScenarioSummary *known = scenario_list_find_level(&menu->view->scenarios, level->name);
    const ScenarioSummary bare = {.map = level->map};
    scenario_picture_draw(canvas, (Box){box.low, {box.low.x + width, box.high.y}},
                          known && known->checksum == level->checksum ? known : &bare);
    const Vec2 at = {box.low.x + width + 10, box_middle(box).y};
    const float room = box.high.x - at.x;
    const TextStyle title = {THEME_CREAM, 18, .max_width = room, .is_bold = true};
    text_draw_fitted(canvas, (Vec2){at.x, at.y - 11}, title, level->title, 13);
    text_draw_format(canvas, (Vec2){at.x, at.y + 12}, (TextStyle){THEME_DIM, 13, .max_width = room},
                     "%d sheep, %d bot%s", map_sheep_count(&level->map), game->room.bots,
                     game->room.bots == 1 ? "" : "s");
}

/* Another player's tile opens their page. */
static void player_tile(Menu *menu, Box box, const RosterEntry *entry)
{
    const MenuView *view = menu->view;
    Canvas *canvas = menu->widgets.canvas;
    const bool is_own = entry->id == view->own_id;
    const bool is_owner = entry->id == view->game->room.owner;
    WidgetState state = {0};
    if (!is_own) {
        widgets_identify(&menu->widgets, entry->name, entry->id);
        state = widgets_custom(&menu->widgets, box, "");
    }
    char about[64];
    snprintf(about, sizeof about, "%s%s%s%s", is_own ? "you, " : "", is_owner ? "owner, " : "",
             game_state_is_muted(view->game, entry->name) ? "muted, " : "",
             entry->is_away         ? "away"
             : entry->excavator < 0 ? "watching"
                                    : "driving");
    canvas_box(canvas, box, 8, state.has_focus ? THEME_GOLD : is_own ? THEME_WELL : THEME_BUTTON);
    const Vec2 at = {box.low.x + 8, box_middle(box).y};
    const Colour ink = is_owner ? THEME_GOLD : THEME_CREAM;
    TextStyle style = {state.has_focus ? THEME_INK : ink, 15, .max_width = box.high.x - at.x - 6,
                       .is_bold = true};
    text_draw_fitted(canvas, (Vec2){at.x, at.y - 8}, style, entry->name, 12);
    style = (TextStyle){state.has_focus ? THEME_INK : THEME_DIM, 12, .max_width = style.max_width};
    text_draw_fitted(canvas, (Vec2){at.x, at.y + 10}, style, about, 9);
    if (state.is_activated) {
        MENU_STATE(menu, page_lobby, LobbyPage)->chosen = *entry;
        menu_open(menu, page_player);
    }
}

/* The farm, over two columns of players. */
static void show_party(Menu *menu, LayoutColumn *column)
{
    const Roster *roster = &menu->view->host->roster;
    show_farm(menu, layout_row(column, canvas_is_compact(menu->widgets.canvas) ? 68 : 120));
    char text[48];
    const int seats = menu->view->game->room.seats;
    snprintf(text, sizeof text, seats > 0 ? "PLAYERS: %d, SEATS: %d" : "PLAYERS: %d", roster->count,
             seats);
    page_caption(menu, layout_row(column, 8), text);
    LayoutGrid grid = {*column, widgets_row_height(menu->widgets.canvas), .columns = 2};
    for (int i = 0; i < roster->count; i++) {
        player_tile(menu, layout_cell(&grid), &roster->entries[i]);
    }
    *column = grid.column;
}

/* The latest lines that fit, over a field. */
static void show_chat(Menu *menu, Box box)
{
    Widgets *widgets = &menu->widgets;
    LobbyPage *page = MENU_STATE(menu, page_lobby, LobbyPage);
    const GameState *game = menu->view->game;
    const Box field = {{box.low.x, box.high.y - widgets_row_height(widgets->canvas)}, box.high};
    float y = field.low.y - 2;
    for (int age = 1; age <= GAME_STATE_CHAT_LINES && age <= game->chat_count; age++) {
        const Chat *chat = &game->chat[(game->chat_count - age) % GAME_STATE_CHAT_LINES].chat;
        const bool is_notice = !strcmp(chat->name, CHAT_OPERATOR);
        const TextStyle name = {is_notice ? THEME_INK : THEME_GOLD, 14, .max_width = 140,
                                .is_bold = true};
        /* In a narrow panel, the name has a line of its own. */
        const bool is_stacked = *chat->name && box.high.x - box.low.x < 300;
        const float indent =
            *chat->name && !is_stacked ? text_draw_width(widgets->canvas, name, chat->name) + 8 : 0;
        const float left = box.low.x + 4 + indent;
        const float drop = is_stacked ? 18 : 0;
        const TextStyle body = {is_notice     ? THEME_INK
                                : *chat->name ? THEME_CREAM
                                              : THEME_DIM,
                                14, .max_width = box.high.x - left};
        const Vec2 corner = {box.high.x, y - 2};
        y -= drop + text_draw_paragraph_height(widgets->canvas, body, chat->text);
        if (y >= box.low.y) {
            canvas_box(widgets->canvas, (Box){{box.low.x, y - 2}, corner}, 4,
                       is_notice ? THEME_GOLD : 0);
            text_draw(widgets->canvas, (Vec2){box.low.x + 4, y + 8}, name, chat->name);
            text_draw_paragraph(widgets->canvas, (Vec2){left, y + 8 + drop}, body, chat->text);
        }
    }
    if (bindings_pressed(&menu->preferences->bindings, widgets->input, ACTION_CHAT)) {
        widgets_focus(widgets, widgets->count);
    }
    char *draft = page->chat.draft;
    if (widgets_field(widgets, field,
                      (TextField){"Chat", "Enter sends", draft, sizeof page->chat.draft, false}) &&
        draft[strspn(draft, " ")]) {
        page->said = page->chat;
        *draft = '\0';
        menu->request = (MenuRequest){MENU_SAY, .text = text_trim(page->said.draft)};
    }
}

static void run_buttons(Menu *menu, const LayoutColumn *body)
{
    const MenuView *view = menu->view;
    const bool is_owner = page_is_owner(menu);
    const bool is_room = *view->game->room.code.text;
    const bool starts = is_owner && view->is_round_held;
    const int count = 3 + 2 * is_owner + is_room + !view->is_hosting + !view->is_in_browser;
    LayoutGrid grid = page_footer(menu, body, count);
    const char *stay = view->is_round_held ? "Look round" : "Resume";
    if (page_back(menu, layout_cell(&grid), starts ? "Start" : stay) && starts) {
        page_command(menu, ROOM_COMMAND_START, 0, "");
    }
    if (is_owner) {
        page_link(menu, layout_cell(&grid), "Farm", page_farm);
        page_link(menu, layout_cell(&grid), "Options", page_options);
    }
    if (is_room && widgets_button(&menu->widgets, layout_cell(&grid),
                                  view->drives ? "Watch" : "Take a seat", NULL)) {
        page_command(menu, ROOM_COMMAND_DRIVE, !view->drives, "");
    }
    if (!view->is_hosting) {
        page_link(menu, layout_cell(&grid), "Best times", page_times);
    }
    page_link(menu, layout_cell(&grid), "Settings", page_settings);
    page_action(menu, layout_cell(&grid), "Leave", MENU_LEAVE);
    if (!view->is_in_browser) {
        page_action(menu, layout_cell(&grid), "Quit", MENU_QUIT);
    }
}

void page_lobby(Menu *menu)
{
    const MenuView *view = menu->view;
    char heading[PLAYER_NAME_SIZE + 32];
    snprintf(heading, sizeof heading,
             view->game->round.outcome != OUTCOME_RUNNING ? "The round is over"
             : !view->is_round_held                       ? "The round goes on"
             : page_is_owner(menu)                        ? "Start when everyone is here"
                                                          : "Waiting for %s",
             game_state_owner_name(view->game));
    const LayoutColumn body = page_card(menu, heading, 984);
    run_buttons(menu, &body);
    page_resume_body(menu);

    /* The chat is under the rest, under the invite, or on a phone's side in a third column. */
    const int count = page_is_low(menu) && body.width > 900 ? 3 : page_columns(&body);
    LayoutColumn columns[3];
    for (int i = 0; i < count; i++) {
        columns[i] = layout_column(body, i, count);
    }
    LayoutColumn *party = &columns[count > 1];
    LayoutColumn *chat = &columns[count > 2 ? 2 : 0];
    lobby_invite_run(menu, &columns[0]);
    show_party(menu, party);
    show_chat(menu, layout_row(chat, max_float(page_full_bottom(menu) - chat->y, 130)));
    widgets_scroll_end(&menu->widgets, max_float(columns[0].y, party->y) - LAYOUT_GAP);
}
