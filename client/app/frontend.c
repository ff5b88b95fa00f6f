#include "app/frontend.h"

#include "base/number.h"
#include "base/text.h"

void doings_end_match(App *app)
{
    Match *match = &app->match;
    Error damage;
    if (match->replay && match->has_begun && !recording_check(match->replay->recording, &damage)) {
        app->status = error_report(PROGRAM, &damage, EXIT_BAD_CALL);
    }
    soundscape_hush(app->speaker);
    stage_destroy(match->stage);
    visit_end(match->visit);
    replay_close(match->replay);
    *match = (Match){0};
}

static void start_visit(App *app, VisitDef def, Seconds now)
{
    doings_end_match(app);
    def.name = app->keeper.preferences.name;
    def.world = &app->world;
    def.spectates |= app->launch->spectates;
    app->match.visit = visit_start(&def, now);
    app->match.stage = stage_create(app->launch->view);
    app->match.is_hosted = def.port > 0;
}

static void start_replay(App *app)
{
    Match *match = &app->match;
    Error error;
    match->replay = replay_open(app->launch->replay, &error);
    if (!match->replay) {
        app_fail(app, EXIT_BAD_CALL, &error);
        return;
    }
    match->timeline.length = match->replay->length;
    match->stage = stage_create(app->launch->view);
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
    const Launch *launch = app->launch;
    menu_open(&app->menu, PAGE_TITLE);
    text_copy_plain(app->menu.join_password, sizeof app->menu.join_password, app->password);
    app->world = launch->world;
    app->is_from_command_line = launch->replay || launch->connect || launch->plays_at_once;
    if (launch->replay) {
        start_replay(app);
    } else if (app->is_from_command_line) {
        show_waiting(&app->menu, launch->connect);
        start_visit(app, (VisitDef){launch->connect, .password = app->password}, now);
    }
}

static bool read_port(const Menu *menu, int *port, Error *error)
{
    int64_t number = 0;
    const bool ok = number_parse_whole(menu->port, 1, UINT16_MAX, &number, error);
    *port = (int)number;
    return ok || FAIL_AT(error, "the port");
}

void doings_take_up(App *app, Wish wish)
{
    Menu *menu = &app->menu;
    int port = 0;
    if (wish == WISH_NONE || (wish == WISH_HOST && !read_port(menu, &port, &menu->notice))) {
        return;
    }
    app->wish = wish;
    if (wish == WISH_RESTART) {
        menu_close(menu);
        menu_open(menu, PAGE_TITLE);
    }
    if (wish == WISH_JOIN || wish == WISH_WATCH) {
        show_waiting(menu, menu->address);
    } else if (wish == WISH_PLAY || wish == WISH_HOST || wish == WISH_RESTART) {
        show_waiting(menu, NULL);
    }
}

static WorldOptions chosen_world(const App *app)
{
    const Preferences *preferences = &app->keeper.preferences;
    const Catalogue *catalogue = &app->menu.catalogue;
    WorldOptions world = world_options_default();
    world.scenario = catalogue->offers[catalogue_find(catalogue, preferences->scenario)].name;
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
    const Wish wish = app->wish;
    VisitDef def = {.password = ""};
    app->wish = WISH_NONE;
    switch (wish) {
    case WISH_NONE:
        return;
    case WISH_QUIT:
        app->is_done = true;
        return;
    case WISH_LEAVE:
        leave(app);
        return;
    case WISH_SEARCH:
        menu->notice = (Error){""};
        query_destroy(app->search);
        menu->search = app->search = query_lan(&menu->notice);
        menu->is_searching = app->search != NULL;
        return;
    case WISH_JOIN:
    case WISH_WATCH:
        def = (VisitDef){menu->address, .password = menu->join_password,
                         .spectates = wish == WISH_WATCH};
        break;
    case WISH_HOST:
        read_port(menu, &def.port, &menu->notice);
        def.password = menu->host_password;
        app->world = chosen_world(app);
        break;
    case WISH_PLAY:
        app->world = chosen_world(app);
        break;
    case WISH_RESTART:
        break;
    }
    app->is_from_command_line = false;
    app->status = EXIT_DONE;
    start_visit(app, def, now);
}

static void describe_replay(App *app)
{
    snprintf(app->menu.status, sizeof app->menu.status, "The replay is paused");
    if (!recording_check(app->match.replay->recording, &(Error){""})) {
        hud_tell(&app->match.stage->hud, "Part of this recording is damaged, and is skipped", 8);
    }
}

static void describe_visit(App *app, const Visit *visit)
{
    char *status = app->menu.status;
    const size_t size = sizeof app->menu.status;
    app->menu.can_restart = visit_is_own(visit) && !app->match.is_hosted;
    if (app->match.is_hosted) {
        const Address address = own_server_public_address(visit->server_address.port);
        snprintf(status, size,
                 address_is_loopback(address) ? "No network: hosting only at %s"
                                              : "Others can join at %s",
                 address_format(address).text);
        hud_tell(&app->match.stage->hud, status, 15);
    } else if (visit_is_own(visit)) {
        snprintf(status, size, "The sheep and the clock do not wait");
    } else {
        snprintf(status, size, "Playing at %.200s", visit->address);
        if (app->launch->frames == 0) {
            preferences_note_server(&app->keeper.preferences, visit->address);
        }
    }
}

/* A script is told by the exit status, and a player on the screen. */
static void report_ending(App *app)
{
    Menu *menu = &app->menu;
    const bool had_begun = app->match.has_begun;
    const ExitStatus status = app->match.visit->status;
    Error ending = app->match.visit->ending;
    doings_end_match(app);
    if (app->is_from_command_line && (!had_begun || app->launch->frames > 0)) {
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
    if (match->visit && match->visit->status != EXIT_DONE && !app->is_done) {
        report_ending(app);
    } else if (match->is_showing && !match->has_begun) {
        match->has_begun = true;
        menu_close(&app->menu);
        if (match->visit) {
            describe_visit(app, match->visit);
        } else {
            describe_replay(app);
        }
    }
}
