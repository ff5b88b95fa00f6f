#include "app/frontend.h"

#include "app/scenario_loader.h"
#include "base/memory.h"
#include "local/own_farms.h"
#include "menu/game_choice.h"
#include "menu/pages.h"
#include "os/clock.h"
#include "scenario/farm_link.h"

static const float double_press_time = 0.35F;

/* With the page that a farm was played from over it. */
static void show_title(Frontend *frontend)
{
    Menu *menu = &frontend->menu;
    menu_close(menu);
    menu_open(menu, page_title);
    if (frontend->played_from) {
        menu_open(menu, page_my_farms);
        menu_open(menu, frontend->played_from);
    }
}

/* `address` is NULL for a local server or a replay. */
static void show_waiting(Frontend *frontend, const char *address)
{
    MenuView *view = &frontend->view;
    Invite invite;
    if (!address) {
        snprintf(view->status, sizeof view->status, "Letting the sheep out");
    } else if (invite_parse(address, DEFAULT_PORT, &invite, &(Error){0})) {
        snprintf(view->status, sizeof view->status, "Joining %s",
                 invite_format_address(&invite).text);
    }
    menu_open(&frontend->menu, page_waiting);
}

static void refresh(Frontend *frontend)
{
    MenuView *view = &frontend->view;
    Menu *menu = &frontend->menu;
    frontend->listed_on = clock_today();
    scenario_loader_refresh(&view->scenarios);
    if (menu_is_at(menu, page_replays)) {
        replays_list(&view->replays);
        replays_check_folder(&menu->notice);
    } else if (view->scenarios.left_out > 0) {
        error_format(&menu->notice,
                     "the menu holds %d scenarios, with paths under %d bytes, so it leaves out %d "
                     "of your files",
                     SCENARIO_LIST_MAX, SCENARIO_PATH_SIZE, view->scenarios.left_out);
    }
}

static RoomCode room_named_by(const char *address)
{
    Invite invite;
    return address && invite_parse(address, DEFAULT_PORT, &invite, &(Error){0}) ? invite.room
                                                                                : (RoomCode){""};
}

/* Chooses what to ask of the latest server. */
static void choose_room(Frontend *frontend, RoomCode room, bool lists_rooms)
{
    frontend->game.room = lists_rooms ? (RoomCode){""} : room;
    frontend->game.list = lists_rooms ? &frontend->view.rooms : NULL;
}

void frontend_init(Frontend *frontend, Preferences *preferences, const ClientOptions *options)
{
    Menu *menu = &frontend->menu;
    *menu = (Menu){&frontend->view, .preferences = preferences, .editor = &frontend->editor};
    frontend->view.is_in_browser = options->is_in_browser;
    frontend->view.has_page_server = options->has_page_server;
    frontend->view.can_serve_page = options->can_serve_page;
    frontend->title_scene = title_scene_create();
    frontend->world = options->world;
    refresh(frontend);
    menu_open(menu, page_title);
    page_join_fill(menu, options->invite, options->password);
    editor_set_page_url(&frontend->editor, options->page_url);
    if (options->world.scenario && farm_link_is(options->world.scenario)) {
        menu_open(menu, page_my_farms);
        page_own_farm_open(menu, options->world.scenario);
        frontend->played_from = page_own_farm;
    }
    if (options->invite) {
        menu_open(menu, page_join);
        frontend_request(frontend,
                         (MenuRequest){MENU_JOIN, options->invite, .password = options->password});
    } else if (options->replay || options->connect || options->plays_at_once) {
        /* On a page that came unencrypted, the password has no more to lose. */
        const PlainPassword plain =
            options->is_in_browser ? PLAIN_PASSWORD_ALLOW : PLAIN_PASSWORD_WARN;
        frontend->game =
            (LiveGameDef){options->connect, &frontend->world, .password = options->password,
                          .consent = {options->forgets_key, .plain_password = plain}};
        show_waiting(frontend, options->connect);
    } else {
        widgets_expect(&menu->widgets);
    }
    const char *address = options->invite ? options->invite : options->connect;
    choose_room(frontend, *options->room.text ? options->room : room_named_by(address),
                options->lists_rooms);
}

void frontend_free(Frontend *frontend)
{
    title_scene_destroy(frontend->title_scene);
    scenario_list_clear(&frontend->view.scenarios);
    free(frontend->view.replays.names);
    free(frontend->tried);
    editor_free(&frontend->editor);
    menu_free(&frontend->menu);
}

void frontend_leave_match(Frontend *frontend)
{
    if (menu_is_at(&frontend->menu, page_waiting)) {
        menu_back(&frontend->menu);
    } else {
        show_title(frontend);
    }
}

static void ask_for_consent(Frontend *frontend, const LiveGame *live)
{
    const ServerTrust *trust = &live->trust;
    Question question = {.action = MENU_AGAIN};
    if (trust->issue == TRUST_KEY_CHANGED) {
        question.heading = "The server's key has changed";
        question.yes = "Trust the new key";
        error_format(&question.text,
                     "%s is not the server that you joined before. Its host may have set it up "
                     "afresh, or someone may be posing as it. Ask the host whether the invite now "
                     "ends in %s",
                     live->address, trust->needed.key.text);
    } else if (trust->issue == TRUST_KEY_MISSING) {
        question.heading = "The server no longer encrypts";
        question.yes = "Join unencrypted";
        error_format(&question.text,
                     "%s had a key when you joined it before, and now has none. Its host may have "
                     "gone back to version 0.1, or someone may be posing as it.",
                     live->address);
    } else {
        question.heading = "This link is not encrypted";
        question.yes = "Use the password";
        error_format(&question.text,
                     "%s asks for the password, and cannot encrypt. Whoever records the link can "
                     "try guesses at it, so do not use one that matters elsewhere.",
                     live->address);
    }
    frontend->asked_for = trust->needed;
    page_question_open(&frontend->menu, &question);
}

void frontend_show_failure(Frontend *frontend, const Match *match)
{
    Menu *menu = &frontend->menu;
    const LiveGame *live = match->live;
    Error error = match->error;
    if (error.code == ERROR_NEEDS_PASSWORD) {
        /* The usual text names --password, but the page has a field for it. */
        error_format(&error, "cannot join %s: the server needs a password", live->address);
        error.code = ERROR_NEEDS_PASSWORD;
    }
    frontend_leave_match(frontend);
    const bool asks = page_asks_for_password(&error);
    const bool has_remedy = error.code == ERROR_NO_SEAT ||
                            (error.code == ERROR_NO_ROOM && !menu_is_at(menu, page_rooms));
    if (live && live_game_has_listed(live)) {
        if (!menu_is_at(menu, page_rooms)) {
            menu_open(menu, page_rooms);
        }
    } else if (has_remedy && !match->has_started && !menu_is_at(menu, page_ended)) {
        page_ended_open(menu, &error, true);
    } else if (asks && menu_is_at(menu, page_join)) {
        page_join_fill(menu, NULL, "");
        menu_focus(menu, PAGE_JOIN_PASSWORD);
        menu->notice = error;
    } else if (asks || match->has_started || menu_is_at(menu, page_ended)) {
        show_title(frontend);
        page_ended_open(menu, &error,
                        live && !match->local_world &&
                            !(error.code == ERROR_KICKED && *frontend->game.room.text));
        menu_focus(menu, asks && match->has_started); /* driving keys must not type in the field */
    } else {
        menu->notice = error;
    }
    /* A player who was driving could agree by accident, so is asked only after Reconnect. */
    if (live && live->trust.issue != TRUST_NO_ISSUE && !match->has_started) {
        ask_for_consent(frontend, live);
    }
}

/* True if it asked. Closing the window for a second time needs no answer. */
static bool ask_before_ending(Menu *menu, const MenuRequest *request)
{
    const int others =
        menu->view->host && menu->view->is_hosting ? menu->view->host->roster.count - 1 : 0;
    if ((request->action != MENU_LEAVE && request->action != MENU_QUIT) || others <= 0 ||
        request->is_confirmed || menu_is_at(menu, page_question)) {
        return false;
    }
    Question question = {"End the game for everyone?",
                         request->action == MENU_QUIT ? "End it and quit" : "End it and leave",
                         .action = request->action};
    error_format(&question.text, "You are the host, so %d other %s will be disconnected.", others,
                 others == 1 ? "player" : "players");
    page_question_open(menu, &question);
    return true;
}

static void choose_game(Frontend *frontend, const MenuRequest *request)
{
    Preferences choice = *frontend->menu.preferences;
    const ScenarioSummary *summary = game_choice_update(&frontend->menu, &choice);
    /* The daily farm goes by its date, so that Retry after midnight is the same farm. */
    const bool is_dated = *choice.day && request->action == MENU_PLAY;
    snprintf(frontend->scenario, sizeof frontend->scenario, "%s",
             is_dated ? choice.day : summary->name);
    WorldOptions *world = &frontend->world;
    *world = world_options_default();
    world->scenario = frontend->scenario;
    world->sheep = choice.sheep;
    world->bots = choice.bots;
    world->skill = choice.skill;
    frontend->game =
        (LiveGameDef){request->text, world, request->port, .password = request->password};
    frontend->game.spectates = request->spectates;
    frontend->game.maps_port = request->maps_port;
    frontend->game.serves_page = request->serves_page;
}

static void choose_farm(Frontend *frontend, const MenuRequest *request)
{
    free(frontend->tried);
    frontend->tried = memory_copy_text(request->text);
    frontend->world = world_options_default();
    frontend->world.scenario = frontend->tried;
    frontend->world.bots = request->bots;
    frontend->game = (LiveGameDef){.world = &frontend->world};
    frontend->played_from = menu_is_at(&frontend->menu, page_editor) ? page_editor : page_own_farm;
}

static void import_farm(Menu *menu)
{
    const char *text = platform_ask_for_farm();
    if (text && farm_link_is(text)) {
        page_own_farm_open(menu, text);
    } else if (text) {
        error_format(&menu->notice, "the clipboard holds no farm: copy a link with #farm= in it");
    }
}

static void export_farm(Menu *menu)
{
    char *text = own_farms_read(menu->editor->source, &menu->notice);
    if (text) {
        platform_save_file(menu->editor->draft.farm.title, text);
    }
    free(text);
}

void frontend_request(Frontend *frontend, MenuRequest request)
{
    Menu *menu = &frontend->menu;
    const MenuAction action = request.action;
    if (action == MENU_REFRESH) {
        refresh(frontend);
    } else if (action == MENU_MY_FARMS) {
        menu_open(menu, page_my_farms);
    } else if (action == MENU_IMPORT) {
        import_farm(menu);
    } else if (action == MENU_EXPORT) {
        export_farm(menu);
    } else if (action == MENU_SEARCH) {
        menu->notice = (Error){0};
        frontend->view.has_searched = platform_search_lan(&frontend->view.servers, &menu->notice);
    } else if (action == MENU_COPY) {
        frontend->view.copied = platform_copy_text(request.text) ? request.text : NULL;
        frontend->view.copied_at = menu->widgets.now;
        error_format(
            &menu->notice, "%s",
            frontend->view.copied ? "" : "the clipboard refused the text, so it was not copied");
    } else if (action != MENU_NONE && !ask_before_ending(menu, &request)) {
        frontend->request = request;
    }
    if (action == MENU_PLAY || action == MENU_HOST || action == MENU_JOIN ||
        (action == MENU_LIST && request.text)) {
        choose_game(frontend, &request);
        choose_room(frontend, room_named_by(request.text), action == MENU_LIST);
    } else if (action == MENU_LIST || action == MENU_ROOM) {
        choose_room(frontend, request.room, action == MENU_LIST);
        frontend->game.spectates = request.spectates;
    } else if (action == MENU_TRY) {
        choose_farm(frontend, &request);
    } else if (action == MENU_WATCH) {
        frontend->game.spectates = true;
    } else if (action == MENU_AGAIN && request.is_confirmed) {
        frontend->game.consent = frontend->asked_for;
    } else if (action == MENU_AGAIN && request.password) {
        frontend->game.password = page_join_fill(menu, NULL, request.password).password;
    }
    if (action >= MENU_PLAY) {
        show_waiting(frontend, action == MENU_REPLAY ? NULL : frontend->game.address);
    }
}

void frontend_run_menu(Frontend *frontend, Canvas *canvas, const InputState *input, float dt)
{
    Menu *menu = &frontend->menu;
    if (frontend->listed_on != clock_today()) {
        refresh(frontend);
    }
    const bool was_listing = menu_is_at(menu, page_my_farms);
    const MenuRequest request = menu_run(menu, canvas, input, dt);
    const bool was_used = menu->widgets.was_used;
    frontend->closed_for = 0;
    if (request.action == MENU_PLAY || menu_is_at(menu, page_title) || was_listing) {
        frontend->played_from = NULL;
    }
    /* These end the match, so its pages cannot be returned to. */
    if ((request.action == MENU_AGAIN && !frontend->game.address) ||
        (request.action != MENU_NONE && request.action != MENU_COPY &&
         menu_is_at(menu, page_results))) {
        show_title(frontend);
    }
    frontend_request(frontend, request);
    if (!was_listing && menu_is_at(menu, page_my_farms)) {
        refresh(frontend);
    }
    if (menu->is_new && menu->depth > 0) {
        const InputState rest = input_state_at_rest(input);
        menu->widgets.is_expected = menu_is_at(menu, page_question);
        canvas_begin(canvas, canvas->pixels);
        menu_run(menu, canvas, &rest, 0);
        menu->widgets.was_used = was_used;
    }
}

void frontend_open_farm(Frontend *frontend, const char *source, bool is_foreign)
{
    Menu *menu = &frontend->menu;
    frontend->played_from = NULL;
    frontend->request.action = MENU_NONE;
    show_title(frontend);
    menu_open(menu, page_my_farms);
    if (is_foreign) {
        page_own_farm_import(menu, source);
    } else if (page_own_farm_open(menu, source) && farm_link_is(source)) {
        editor_play(menu, source);
        frontend_request(frontend, menu->request);
    } else if (*frontend->editor.draft.path.text) {
        menu_back(menu);
        page_editor_open(menu);
    }
}

const char *frontend_farm_source(const Frontend *frontend)
{
    const Menu *menu = &frontend->menu;
    Page *under = menu_has(menu, page_title) ? NULL : frontend->played_from;
    const char *source = frontend->editor.source;
    if (under == page_editor || menu_has(menu, page_editor)) {
        return frontend->editor.draft.path.text;
    }
    const bool is_shown = under == page_own_farm || menu_has(menu, page_own_farm);
    return is_shown && farm_link_is(source) ? source : "";
}

InputState frontend_match_input(Frontend *frontend, const InputState *input, float dt)
{
    Button *first = &frontend->menu.widgets.used_by;
    frontend->closed_for += dt;
    *first =
        frontend->closed_for > double_press_time && !input->held[*first] ? BUTTON_NONE : *first;
    /* After another key, the next press of this one is no slip. */
    if (input->stroke != BUTTON_NONE && input->stroke < MOUSE_LEFT && input->stroke != *first &&
        !input->held[*first]) {
        *first = BUTTON_NONE;
    }
    const Button last = *first == MOUSE_LEFT ? TOUCH_SCORES : *first;
    InputState rest = *input;
    for (Button button = *first; button <= last; button++) {
        rest.held[button] = false;
        rest.stroke = rest.stroke == button ? BUTTON_NONE : rest.stroke;
    }
    return rest;
}

MenuRequest frontend_take_request(Frontend *frontend, Seconds now)
{
    if (frontend->view.servers.is_searching) {
        platform_poll_lan(&frontend->view.servers, now);
    }
    const MenuRequest request = frontend->request;
    frontend->request.action = MENU_NONE;
    return request;
}
