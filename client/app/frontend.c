#include "app/frontend.h"

#include "base/number.h"
#include "base/utf8.h"

void doings_end_match(App *app)
{
    Match *match = &app->match;
    Error damage;
    if (match->replay && match->has_begun &&
        !recording_reader_check(match->replay->recording, &damage)) {
        app->status = error_report(PROGRAM, &damage, EXIT_BAD_CALL);
    }
    game_sounds_stop(app->audio_device);
    match_view_destroy(match->match_view);
    live_game_end(match->live_game);
    replay_close(match->replay);
    *match = (Match){0};
}

static void start_live_game(App *app, LiveGameDef def, Seconds now)
{
    doings_end_match(app);
    def.name = app->profile.preferences.name;
    def.world = &app->world;
    def.spectates |= app->options->spectates;
    app->match.live_game = live_game_start(&def, now);
    app->match.match_view = match_view_create(app->options->view);
    app->match.is_hosted = def.port > 0;
}

static void start_replay(App *app)
{
    Match *match = &app->match;
    Error error;
    match->replay = replay_open(app->options->replay, &error);
    if (!match->replay) {
        app_fail(app, EXIT_BAD_CALL, &error);
        return;
    }
    match->replay_controls.length = match->replay->length;
    match->match_view = match_view_create(app->options->view);
}

static void show_waiting(Menu *menu, const char *address)
{
    snprintf(menu->status, sizeof menu->status,
             address ? "Joining %.200s" : "Letting the sheep out", address);
    menu->notice = (Error){""};
    menu_open(menu, PAGE_WAITING);
}

void doings_start(App *app, Seconds now)
{
    const ClientOptions *options = app->options;
    menu_open(&app->menu, PAGE_TITLE);
    utf8_copy_plain(app->menu.join_password, sizeof app->menu.join_password, app->password);
    app->world = options->world;
    app->is_from_command_line = options->replay || options->connect || options->plays_at_once;
    if (options->replay) {
        start_replay(app);
    } else if (app->is_from_command_line) {
        show_waiting(&app->menu, options->connect);
        start_live_game(app, (LiveGameDef){options->connect, .password = app->password}, now);
    }
}

static bool read_port(const Menu *menu, int *port, Error *error)
{
    int64_t number = 0;
    const bool ok = number_parse_int(menu->port, 1, UINT16_MAX, &number, error);
    *port = (int)number;
    return ok || FAIL_AT(error, "the port");
}

void doings_take_up(App *app, MenuAction request)
{
    Menu *menu = &app->menu;
    int port = 0;
    if (request == MENU_NONE || (request == MENU_HOST && !read_port(menu, &port, &menu->notice))) {
        return;
    }
    app->request = request;
    if (request == MENU_RESTART) {
        menu_close(menu);
        menu_open(menu, PAGE_TITLE);
    }
    if (request == MENU_JOIN || request == MENU_WATCH) {
        show_waiting(menu, menu->address);
    } else if (request == MENU_PLAY || request == MENU_HOST || request == MENU_RESTART) {
        show_waiting(menu, NULL);
    }
}

static WorldOptions chosen_world(const App *app)
{
    const Preferences *preferences = &app->profile.preferences;
    const ScenarioList *scenario_list = &app->menu.scenario_list;
    WorldOptions world = world_options_default();
    world.scenario =
        scenario_list->items[scenario_list_find(scenario_list, preferences->scenario)].name;
    world.sheep = preferences->sheep;
    world.bots = preferences->bots;
    return world;
}

static void leave(App *app)
{
    doings_end_match(app);
    if (menu_is_at(&app->menu, PAGE_WAITING) && app->menu.depth > 1) {
        menu_back(&app->menu);
    } else {
        menu_close(&app->menu);
        menu_open(&app->menu, PAGE_TITLE);
    }
}

void doings_carry_out(App *app, Seconds now)
{
    Menu *menu = &app->menu;
    const MenuAction request = app->request;
    LiveGameDef def = {.password = ""};
    app->request = MENU_NONE;
    switch (request) {
    case MENU_NONE:
        return;
    case MENU_QUIT:
        app->is_done = true;
        return;
    case MENU_LEAVE:
        leave(app);
        return;
    case MENU_SEARCH:
        menu->notice = (Error){""};
        server_query_destroy(app->search);
        menu->search = app->search = server_query_lan(&menu->notice);
        menu->is_searching = app->search != NULL;
        return;
    case MENU_JOIN:
    case MENU_WATCH:
        def = (LiveGameDef){menu->address, .password = menu->join_password,
                            .spectates = request == MENU_WATCH};
        break;
    case MENU_HOST:
        read_port(menu, &def.port, &menu->notice);
        def.password = menu->host_password;
        app->world = chosen_world(app);
        break;
    case MENU_PLAY:
        app->world = chosen_world(app);
        break;
    case MENU_RESTART:
        break;
    }
    app->is_from_command_line = false;
    app->status = EXIT_DONE;
    start_live_game(app, def, now);
}

static void describe_replay(App *app)
{
    snprintf(app->menu.status, sizeof app->menu.status, "The replay is paused");
    if (!recording_reader_check(app->match.replay->recording, &(Error){""})) {
        hud_show_message(&app->match.match_view->hud,
                         "Part of this recording is damaged, and is skipped", 8);
    }
}

static void describe_live_game(App *app, const LiveGame *live_game)
{
    char *status = app->menu.status;
    const size_t size = sizeof app->menu.status;
    app->menu.can_restart = live_game_is_own(live_game) && !app->match.is_hosted;
    if (app->match.is_hosted) {
        const Address address = local_server_public_address(live_game->server_address.port);
        snprintf(status, size,
                 address_is_loopback(address) ? "No network: hosting only at %s"
                                              : "Others can join at %s",
                 address_format(address).text);
        hud_show_message(&app->match.match_view->hud, status, 15);
    } else if (live_game_is_own(live_game)) {
        snprintf(status, size, "The sheep and the clock do not wait");
    } else {
        snprintf(status, size, "Playing at %.200s", live_game->address);
        if (app->options->frames == 0) {
            preferences_note_server(&app->profile.preferences, live_game->address);
        }
    }
}

/* A script is told by the exit status, and a player on the screen. */
static void report_ending(App *app)
{
    Menu *menu = &app->menu;
    const bool had_begun = app->match.has_begun;
    const ExitStatus status = app->match.live_game->status;
    Error ending = app->match.live_game->ending;
    doings_end_match(app);
    if (app->is_from_command_line && (!had_begun || app->options->frames > 0)) {
        app_fail(app, status, &ending);
        return;
    }
    if (had_begun) {
        app->status =
            error_report(PROGRAM, &ending, app->is_from_command_line ? status : EXIT_DONE);
        menu_close(menu);
        menu_open(menu, PAGE_TITLE);
        menu_open(menu, PAGE_ENDED);
    } else {
        leave(app);
    }
    char *advice = strstr(ending.text, "; give it with --"); /* the page has a field for it */
    if (advice) {
        *advice = '\0';
    }
    menu->notice = ending;
}

void doings_watch(App *app)
{
    Match *match = &app->match;
    /* Ctrl-C stops the player's own server too, and that is no failure. */
    if (match->live_game && match->live_game->status != EXIT_DONE && !app->is_done) {
        report_ending(app);
    } else if (match->is_showing && !match->has_begun) {
        match->has_begun = true;
        menu_close(&app->menu);
        if (match->live_game) {
            describe_live_game(app, match->live_game);
        } else {
            describe_replay(app);
        }
    }
}
