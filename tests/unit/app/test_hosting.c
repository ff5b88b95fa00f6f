/* The host's menu, what it learns from the server, and the questions that guard a game. */
#include "app/frontend.h"
#include "desktop/server_output.h"
#include "menu/pages.h"
#include "support/fake_input.h"
#include "support/programs.h"

#define KEY "#AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
#define LISTENING                                                       \
    "listening on 0.0.0.0:24700\ninvite muster://192.168.7.2:24700" KEY \
    "\ninvite muster://[2001:db8::7]:24700" KEY                         \
    "\nweb http://192.168.7.2:24700/\nweb http://[2001:db8::7]:24700/\n"
#define MAPPED "invite muster://203.0.113.9:24701" KEY "\nweb http://203.0.113.9:24702/\n"
#define REFUSED "unreachable the router refused the port\n"

static Preferences preferences;
static Frontend frontend;
static Menu *const menu = &frontend.menu;
static HostStatus host;
static Canvas canvas;
static InputState input;

/* Runs frames until every press has been seen, and returns the last request. */
static MenuRequest tap_all(const Button *buttons)
{
    if (menu->is_new && menu->depth > 0) {
        canvas_begin(&canvas, (Vec2){CANVAS_WIDTH, CANVAS_HEIGHT});
        frontend_run_menu(&frontend, &canvas, &input, 0);
    }
    for (; *buttons; buttons++) {
        tap(&input, *buttons);
    }
    MenuRequest last = {0};
    for (int spare = 1; menu->depth > 0 && (input.queued > 0 || spare-- > 0);) {
        input_state_advance(&input, menu->widgets.is_typing);
        canvas_begin(&canvas, (Vec2){CANVAS_WIDTH, CANVAS_HEIGHT});
        frontend_run_menu(&frontend, &canvas, &input, 2);
        const MenuRequest request = frontend_take_request(&frontend, 0);
        last = request.action == MENU_NONE ? last : request;
    }
    return last;
}

#define TAP(...) tap_all((const Button[]){__VA_ARGS__, BUTTON_NONE})

/* A negative widget counts from the last. */
static MenuRequest use(int widget, Button button)
{
    TAP(BUTTON_NONE);
    menu_focus(menu, widget < 0 ? menu->widgets.count + widget : widget);
    TAP(BUTTON_NONE);
    return TAP(button);
}

static int open_lobby(void **state)
{
    (void)state;
    memset(&frontend, 0, sizeof frontend);
    preferences = preferences_default();
    input = (InputState){0};
    frontend_init(&frontend, &preferences, &(ClientOptions){.world = world_options_default()});
    host = (HostStatus){.roster = {{{4, 0, .name = "Ann"}, {9, -1, .name = "4"}}, 2}};
    static GameState game = {.room.owner = 4};
    frontend.view.is_hosting = true;
    frontend.view.host = &host;
    frontend.view.game = &game;
    frontend.view.own_id = 4;
    frontend.view.is_round_held = true;
    menu_open(menu, page_lobby);
    return 0;
}

static int close_lobby(void **state)
{
    (void)state;
    frontend_free(&frontend);
    return 0;
}

TEST(the_routers_latest_answer_is_shown_beside_the_machines_own_address)
{
    server_output_read(&host, LISTENING "invite muster://203", 2);
    assert_string_equal(host.lan.invite.text, "muster://192.168.7.2:24700" KEY);
    assert_string_equal(host.lan.web.text, "http://192.168.7.2:24700/");
    assert_string_equal(host.internet.invite.text, "");
    assert_false(host.is_loopback_only);

    server_output_read(&host, LISTENING REFUSED MAPPED, 2);
    assert_string_equal(host.internet.invite.text, "muster://203.0.113.9:24701" KEY);
    assert_string_equal(host.internet.web.text, "http://203.0.113.9:24702/");
    assert_string_equal(host.lan.web.text, "http://192.168.7.2:24700/");
    assert_string_equal(host.unreachable.text, "");

    server_output_read(&host, LISTENING MAPPED REFUSED, 2);
    assert_string_equal(host.internet.web.text, "");
    assert_string_equal(host.unreachable.text, "the router refused the port");
}

/* Paints the canvas's pure black triangles, which are halves of upright squares, on white. */
static void save_black_squares(const char *path)
{
    static unsigned char pixels[CANVAS_HEIGHT][CANVAS_WIDTH];
    memset(pixels, 255, sizeof pixels);
    for (const CanvasVertex *it = canvas.vertices; it < canvas.vertices + canvas.count; it += 3) {
        const Box box = box_union(box_union(box_around(it[0].pixel, 0), box_around(it[1].pixel, 0)),
                                  box_around(it[2].pixel, 0));
        for (long y = lrintf(box.low.y); it->colour == 0x000000FF && y < lrintf(box.high.y); y++) {
            memset(&pixels[y][lrintf(box.low.x)], 0, (size_t)lrintf(box.high.x - box.low.x));
        }
    }
    FILE *file = fopen(path, "we");
    fprintf(file, "P5 %d %d 255\n", CANVAS_WIDTH, CANVAS_HEIGHT);
    fwrite(pixels, sizeof pixels, 1, file);
    fclose(file);
}

TEST(the_qr_code_as_drawn_reads_as_the_link)
{
    server_output_read(&host, LISTENING MAPPED, 2);
    TAP(BUTTON_NONE);
    const ScratchPath picture = scratch_path("lobby.pgm");
    save_black_squares(picture.text);
    Subprocess reader = program_run(ARGS("zbarimg", "--nodbus", "-q", "--raw", picture.text));
    assert_string_equal(reader.out.text, "http://192.168.7.2:24700/\n");
    subprocess_free(&reader);
}

TEST(the_router_and_the_page_are_off_until_asked_for)
{
    frontend.view.can_serve_page = true;
    menu_open(menu, page_host);
    const LiveGameDef *game = &frontend.game;
    assert_int_equal(use(-2, KEY_ENTER).action, MENU_HOST);
    assert_true(game->port == DEFAULT_PORT);
    assert_false(game->maps_port || game->serves_page);
    menu_back(menu);
    use(-4, KEY_ENTER);
    use(-2, KEY_ENTER);
    assert_true(game->maps_port && !game->serves_page);
    menu_back(menu);
    use(-3, KEY_ENTER);
    use(-2, KEY_ENTER);
    assert_true(game->serves_page);
}

static void assert_command(MenuRequest request, RoomCommandKind kind, int number, const char *text)
{
    assert_int_equal(request.action, MENU_COMMAND);
    assert_int_equal(request.command.kind, kind);
    assert_int_equal(request.command.number, number);
    assert_string_equal(request.command.text, text);
}

TEST(the_host_runs_the_game_from_the_menu)
{
    use(-2, KEY_ENTER); /* the last player, before the chat */
    assert_command(use(-1, KEY_ENTER), ROOM_COMMAND_KICK, 9, "4");
    use(2, KEY_ENTER);
    assert_int_equal(use(0, KEY_LEFT).action, MENU_NONE);
    assert_command(use(0, KEY_RIGHT), ROOM_COMMAND_BOTS, 1, "");
    assert_command(use(1, KEY_ENTER), ROOM_COMMAND_RESTART, 0, "");
    scenario_list_clear(&frontend.view.scenarios);
    frontend.view.scenarios.count = 2;
    frontend.view.scenarios.items[0] = (ScenarioSummary){.name = "paddock"};
    frontend.view.scenarios.items[1] = (ScenarioSummary){.name = "farms/rivals"};
    use(1, KEY_ENTER);
    assert_command(use(-2, KEY_ENTER), ROOM_COMMAND_PLAY, 0, "rivals");
    assert_command(TAP(KEY_ENTER), ROOM_COMMAND_START, 0, "");
    assert_int_equal(menu->depth, 1);
}

TEST(every_player_of_a_full_server_can_be_kicked)
{
    for (host.roster.count = 0; host.roster.count < ROSTER_MAX; host.roster.count++) {
        host.roster.entries[host.roster.count].id = host.roster.count + 1;
    }
    use(-4, KEY_DOWN); /* which scrolls to the last player */
    TAP(KEY_ENTER);
    assert_command(use(-1, KEY_ENTER), ROOM_COMMAND_KICK, 128, "");
}

TEST(ending_other_peoples_game_is_asked_about_first)
{
    const MenuAction actions[] = {MENU_LEAVE, MENU_QUIT};
    for (int i = 0; i < COUNT_OF(actions); i++) {
        assert_int_equal(use(4 + i, KEY_ENTER).action, MENU_NONE);
        assert_int_equal(TAP(KEY_ENTER).action, MENU_NONE);
        assert_true(menu_is_at(menu, page_lobby));
        assert_int_equal(TAP(KEY_ENTER, KEY_RIGHT, KEY_ENTER).action, actions[i]);
    }
    /* Closing the window asks once, so a second close quits. */
    for (int closes = 1; closes <= 2; closes++) {
        frontend_request(&frontend, (MenuRequest){.action = MENU_QUIT});
        assert_int_equal(frontend_take_request(&frontend, 0).action,
                         closes == 2 ? MENU_QUIT : MENU_NONE);
    }
    menu_back(menu);
    host.roster.count = 1;
    assert_int_equal(use(5, KEY_ENTER).action, MENU_QUIT);
}

TEST(a_new_key_is_trusted_only_once_the_player_agrees)
{
    char address[] = "hill";
    LiveGame live = {.address = address,
                     .trust = {.issue = TRUST_KEY_CHANGED, .needed.replaces_key = true}};
    Match match = {.live = &live, .has_started = true, .error = {"another key"}};
    frontend.view.host = NULL;
    frontend.game.address = address;
    frontend_show_failure(&frontend, &match);
    assert_int_equal(TAP(KEY_ENTER).action, MENU_AGAIN);

    match.has_started = false;
    frontend_show_failure(&frontend, &match);
    assert_int_equal(TAP(KEY_ENTER).action, MENU_NONE);
    assert_true(menu_is_at(menu, page_ended));
    const MenuRequest request = TAP(KEY_ENTER);
    assert_int_equal(request.action, MENU_AGAIN);
    assert_false(frontend.game.consent.replaces_key);

    frontend_show_failure(&frontend, &match);
    assert_int_equal(TAP(KEY_RIGHT, KEY_ENTER).action, MENU_AGAIN);
    assert_true(frontend.game.consent.replaces_key);
}

static void show_roster(RosterNotices *notices, GameState *game, const char *initials, int tenths)
{
    static Seconds now = 1;
    Roster roster = {0};
    for (; *initials; initials++) {
        roster.entries[roster.count++].name[0] = *initials;
    }
    for (int i = 0; i < tenths; i++) {
        roster_notices_update(notices, &roster, game, now += 0.1);
    }
}

TEST(arrivals_and_departures_are_announced_once)
{
    static RosterNotices notices;
    static GameState game;
    show_roster(&notices, &game, "AB", 10);
    show_roster(&notices, &game, "", 2); /* as after a rejoin */
    show_roster(&notices, &game, "BA", 10);
    assert_int_equal(game.chat_count, 0);
    show_roster(&notices, &game, "AA", 10);
    show_roster(&notices, &game, "AACDEF", 10);
    assert_int_equal(game.chat_count, 3);
    assert_string_equal(game.chat[0].chat.text, "B left");
    assert_string_equal(game.chat[1].chat.text, "A joined");
    assert_string_equal(game.chat[2].chat.text, "4 players joined");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, open_lobby, close_lobby)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_routers_latest_answer_is_shown_beside_the_machines_own_address),
        CASE(the_qr_code_as_drawn_reads_as_the_link),
        CASE(the_router_and_the_page_are_off_until_asked_for),
        CASE(the_host_runs_the_game_from_the_menu),
        CASE(every_player_of_a_full_server_can_be_kicked),
        CASE(ending_other_peoples_game_is_asked_about_first),
        CASE(a_new_key_is_trusted_only_once_the_player_agrees),
        CASE(arrivals_and_departures_are_announced_once),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}
