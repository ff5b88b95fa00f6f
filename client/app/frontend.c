#include "app/frontend.h"

#include "app/scenario_loader.h"
#include "base/number.h"
#include "base/utf8.h"

void frontend_init(Frontend *frontend, Preferences *preferences, const WorldOptions *world,
                   const char *password)
{
    Menu *menu = &frontend->menu;
    *frontend = (Frontend){.title_scene = title_scene_create(), .world = *world};
    menu_init(menu, preferences);
    scenario_loader_refresh(&menu->scenarios);
    utf8_copy_plain(menu->join_password, sizeof menu->join_password, password ? password : "");
    menu_open(menu, PAGE_TITLE);
}

void frontend_free(Frontend *frontend)
{
    title_scene_destroy(frontend->title_scene);
    scenario_list_clear(&frontend->menu.scenarios);
}

static void show_title(Menu *menu)
{
    menu_close(menu);
    menu_open(menu, PAGE_TITLE);
}

void frontend_show_waiting(Frontend *frontend, const char *address)
{
    Menu *menu = &frontend->menu;
    snprintf(menu->status, sizeof menu->status,
             address ? "Joining %.200s" : "Letting the sheep out", address);
    menu->notice = (Error){""};
    menu_open(menu, PAGE_WAITING);
}

void frontend_leave_match(Frontend *frontend)
{
    if (menu_is_at(&frontend->menu, PAGE_WAITING) && frontend->menu.depth > 1) {
        menu_back(&frontend->menu);
    } else {
        show_title(&frontend->menu);
    }
}

void frontend_show_error(Frontend *frontend, const Error *error, bool had_started)
{
    if (had_started) {
        show_title(&frontend->menu);
        menu_open(&frontend->menu, PAGE_ENDED);
    } else {
        frontend_leave_match(frontend);
    }
    frontend->menu.notice = *error;
}

/* 0, with a notice, if what was typed is no port. */
static int read_port(Menu *menu)
{
    int64_t port = 0;
    const bool ok = number_parse_int(menu->port, 1, UINT16_MAX, &port, &menu->notice) ||
                    FAIL_AT(&menu->notice, "the port");
    return ok ? (int)port : 0;
}

/* Files and medals may have come since the page was last opened. */
static void refresh_lists(Menu *menu)
{
    menu->first_tile = 0;
    if (menu_is_at(menu, PAGE_REPLAYS)) {
        replays_list(&menu->replays);
    } else if (menu_is_at(menu, PAGE_GAME) || menu_is_at(menu, PAGE_HOST)) {
        scenario_loader_refresh(&menu->scenarios);
    }
}

void frontend_run_menu(Frontend *frontend, Canvas *canvas, const InputState *input, float dt)
{
    Menu *menu = &frontend->menu;
    const bool was_at_title = menu_is_at(menu, PAGE_TITLE);
    const MenuAction action = menu_run(menu, canvas, input, dt);
    if (was_at_title && menu->depth > 1) {
        refresh_lists(menu);
    }
    if (action == MENU_HOST && read_port(menu) == 0) {
        return;
    }
    frontend->action = action;
    if (action == MENU_RESTART || (action != MENU_NONE && menu_is_at(menu, PAGE_RESULTS))) {
        show_title(menu);
    }
    if (action == MENU_JOIN || action == MENU_WATCH) {
        frontend_show_waiting(frontend, menu->address);
    } else if (action == MENU_PLAY || action == MENU_NEXT || action == MENU_REPLAY ||
               action == MENU_HOST || action == MENU_RESTART) {
        frontend_show_waiting(frontend, NULL);
    }
}

static WorldOptions chosen_world(const Menu *menu)
{
    WorldOptions world = world_options_default();
    world.scenario = menu_scenario(menu)->name;
    world.sheep = menu->preferences->sheep;
    world.bots = menu->preferences->bots;
    return world;
}

MenuRequest frontend_take_request(Frontend *frontend, Seconds now)
{
    Menu *menu = &frontend->menu;
    const MenuAction action = frontend->action;
    frontend->action = MENU_NONE;
    if (action == MENU_SEARCH) {
        menu->notice = (Error){""};
        menu->has_searched = platform_search_lan(&menu->servers, &menu->notice);
    }
    if (menu->servers.is_searching) {
        platform_poll_lan(&menu->servers, now);
    }
    if (action == MENU_PLAY || action == MENU_NEXT || action == MENU_HOST) {
        frontend->world = chosen_world(menu);
    }
    LiveGameDef game = {.world = &frontend->world, .spectates = action == MENU_WATCH};
    if (action == MENU_HOST) {
        game.port = read_port(menu);
        game.password = menu->host_password;
    } else if (action == MENU_JOIN || action == MENU_WATCH) {
        game.address = menu->address;
        game.password = menu->join_password;
    }
    return (MenuRequest){action == MENU_SEARCH ? MENU_NONE : action, game};
}
