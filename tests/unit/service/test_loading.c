/* What a server loads, and when: off the tick, in its rotation, after midnight and on a reload. The
 * linker puts the date, and the end of each load, in the test's hands. */
#include <stdio.h>

#include "admin/commands.h"
#include "os/clock.h"
#include "session/session.h"
#include "support/programs.h"
#include "udp/udp_transport.h"

#define OWNER_TOKEN "0123456789abcdef"
#define FARM "[flock]\ncount = 3\nposition = 0, 0\nradius = 5\nlayout = disc\n"

static _Atomic Day today;
static atomic_bool holds_loads;
static Service service;
static Seconds now;
static Transport *dial;
static Session *player;
static char log_text[1 << 16];
static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
Day __wrap_clock_today(void);
Game *__real_game_load(const WorldOptions *options, Day day, Workers *workers, Error *error);
Game *__wrap_game_load(const WorldOptions *options, Day day, Workers *workers, Error *error);

Day __wrap_clock_today(void)
{
    return today;
}

Game *__wrap_game_load(const WorldOptions *options, Day day, Workers *workers, Error *error)
{
    while (holds_loads) {
        clock_sleep(0.001);
    }
    return __real_game_load(options, day, workers, error);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static bool keep_line(LogLevel level, const char *line)
{
    (void)level;
    pthread_mutex_lock(&log_lock);
    strncat(log_text, line, sizeof log_text - strlen(log_text) - 1);
    pthread_mutex_unlock(&log_lock);
    return true;
}

static void tick(void)
{
    now += TICK_SECONDS;
    service_receive(&service, now);
    room_tick(service.room, now);
    if (player) {
        session_receive(player, now);
        session_send_input(player, &(PlayerInput){0}, now);
    }
}

/* Time stands still during a load that is not held, so that the results do not depend on it. */
static void run(Seconds duration)
{
    for (long ticks = lround(duration * TICK_RATE); ticks > 0; ticks--) {
        tick();
        while (service.loader.task.is_busy && !holds_loads) {
            clock_sleep(0.001);
            service_receive(&service, now);
        }
    }
}

static void serve(const char *settings)
{
    static char *argv[] = {"muster-server", "--bind=127.0.0.1", "--port=0", "--key=",
                           "--bans=",       "--config",         NULL,       NULL};
    static ScratchPath file;
    file = scratch_file("server.ini", settings);
    argv[6] = file.text;
    today = 20811; /* 2026-12-24 */
    log_text[0] = '\0';
    Error error;
    CHECK(service_open(&service, 7, argv, &(Resource){0}, &error) == EXIT_DONE, "%s", error.text);
}

static void join(void)
{
    dial = udp_transport_client(service.listeners.address, &(Error){0});
    ConnectionDef def = {dial, "the server", "Ann", .password = NULL};
    memcpy(def.token, OWNER_TOKEN, TOKEN_SIZE);
    player = session_create(&def, now);
    run(2);
    assert_true(session_is_owner(player));
}

static int stop(void **state)
{
    (void)state;
    holds_loads = false;
    run(TICK_SECONDS);
    session_destroy(player);
    transport_destroy(dial);
    player = NULL;
    dial = NULL;
    service_close(&service);
    return 0;
}

static const char *playing(void)
{
    return service.room->game->scenario.name;
}

typedef struct Admin {
    const char *words[2];
    int64_t ticket;
    char text[sizeof(Error)];
} Admin;

static bool is_answered(Admin *admin)
{
    cJSON *words = cJSON_CreateStringArray(admin->words, admin->words[1] ? 2 : 1);
    cJSON *reply = admin_handle(&service, words, 0, &admin->ticket, now);
    const bool has_reply = reply != NULL;
    snprintf(admin->text, sizeof admin->text, "%s", reply ? json_text(reply, "text") : "");
    cJSON_Delete(words);
    cJSON_Delete(reply);
    return has_reply;
}

static Admin ask(const char *command, const char *argument)
{
    Admin admin = {.words = {command, argument}};
    while (!is_answered(&admin)) {
        run(TICK_SECONDS);
    }
    return admin;
}

TEST(play_goes_on_while_a_scenario_loads_and_each_admin_gets_their_own_answer)
{
    serve("");
    join();
    holds_loads = true;
    Admin first = {.words = {"scenario", "no-such-farm"}};
    Admin second = {.words = {"scenario", "ford"}};
    const int64_t snapshots = player->snapshot_count;
    for (int second_of_play = 0; second_of_play < 10; second_of_play++) {
        assert_false(is_answered(&first) || is_answered(&second));
        run(1);
    }
    assert_between(player->snapshot_count - snapshots, 295, 301);
    assert_contains(ask("stats", NULL).text, "paddock");

    holds_loads = false;
    run(TICK_SECONDS);
    assert_false(is_answered(&second));
    assert_true(is_answered(&first));
    assert_contains(first.text, "no built-in scenario or file called 'no-such-farm'");
    run(1);
    assert_true(is_answered(&second));
    assert_string_equal(second.text, "round 2: ford\n");
    assert_string_equal(player->game_state.level_info.name, "ford");
    assert_int_equal(player->connection.welcomes, 1);
}

TEST(the_results_stay_up_until_the_next_farm_has_loaded)
{
    serve("rotation = paddock, ford\nset = scenario.time_limit=2\n");
    holds_loads = true;
    run(30);
    assert_int_equal(service.room->game->round.number, 0);
    holds_loads = false;
    run(1);
    assert_string_equal(playing(), "ford");
    run(10);
    assert_string_equal(playing(), "paddock");
}

TEST(the_rotation_leaves_a_round_that_cannot_end)
{
    serve("rotation = arc, paddock\nset = scenario.time_limit=5\n");
    assert_contains(log_text, "a round of arc never ends, as its mode is free");
    run(4.5);
    assert_string_equal(playing(), "arc");
    run(1);
    assert_string_equal(playing(), "paddock");
}

TEST(the_daily_farm_changes_at_midnight_but_never_in_a_round)
{
    serve("scenario = daily\n");
    today++;
    run(1);
    assert_string_equal(playing(), "daily-2026-12-25");
    join();
    today++;
    run(1);
    assert_string_equal(playing(), "daily-2026-12-25");
    assert_contains(ask("restart", NULL).text, "daily-2026-12-26");

    ask("scenario", "daily-2026-01-01");
    today++;
    run(1);
    assert_contains(ask("restart", NULL).text, "daily-2026-01-01");
    ask("scenario", "daily");
    today++;
    run(1);
    assert_contains(ask("restart", NULL).text, "daily-2026-12-28");
}

TEST(a_reload_rewinds_the_rotation_only_if_its_list_has_changed)
{
    serve("rotation = daily, ford, lane\nset = scenario.time_limit=2\n");
    run(11);
    today++;
    assert_string_equal(ask("reload", NULL).text, "reloaded\n");
    assert_true(!strcmp(playing(), "ford") && service.room->game->round.number == 1);

    scratch_file("server.ini", "rotation = daily, ford, lane\nset = scenario.time_limit=3\n");
    ask("reload", NULL);
    assert_string_equal(playing(), "ford");
    assert_near(service.room->game->scenario.time_limit, 3, 0);
    run(12);
    assert_string_equal(playing(), "lane");

    scratch_file("server.ini", "rotation = moor, ford\n");
    ask("reload", NULL);
    assert_string_equal(playing(), "moor");
}

static CommandReply play(const char *name)
{
    RoomCommand command = {.kind = ROOM_COMMAND_PLAY};
    snprintf(command.text, sizeof command.text, "%s", name);
    session_command(player, &command);
    run(1);
    CommandReply reply;
    assert_true(session_take_reply(player, &reply));
    return reply;
}

TEST(the_owner_plays_listed_scenarios_and_never_a_path)
{
    serve("");
    join();
    assert_true(play("ford").is_done);
    session_command(player, &(RoomCommand){.kind = ROOM_COMMAND_SAVE});
    run(1);
    assert_true(play("ford-1.ini").is_done);
    assert_string_equal(playing(), "ford-1");

    const ScratchPath outside = scratch_file("outside.ini", FARM);
    const char *const paths[] = {outside.text, "../../outside.ini", "./ford-1.ini", "", "/"};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        const CommandReply reply = play(paths[i]);
        assert_false(reply.is_done);
        assert_contains(reply.text, "this server has no scenario");
    }
    assert_string_equal(playing(), "ford-1");
    assert_contains(ask("scenario", outside.text).text, "outside");
}

TEST(the_owner_plays_a_farm_from_its_link)
{
    serve("");
    join();
    char *link = farm_link_encode("[scenario]\ntitle = Mine\n[flock]", &(Error){0});
    session_send_farm(player, link);
    free(link);
    run(1);
    assert_string_equal(player->game_state.level_info.title, "Mine");
    assert_contains(play("./a.ini#farm=v1-").text, "cut short");
}

#define CASE(name) cmocka_unit_test_teardown(name, stop)

int main(void)
{
    setenv(OWNER_TOKEN_VARIABLE, OWNER_TOKEN, true);
    setenv("XDG_DATA_HOME", scratch_path("").text, true);
    log_set_sink(keep_line);
    const struct CMUnitTest tests[] = {
        CASE(play_goes_on_while_a_scenario_loads_and_each_admin_gets_their_own_answer),
        CASE(the_results_stay_up_until_the_next_farm_has_loaded),
        CASE(the_rotation_leaves_a_round_that_cannot_end),
        CASE(the_daily_farm_changes_at_midnight_but_never_in_a_round),
        CASE(a_reload_rewinds_the_rotation_only_if_its_list_has_changed),
        CASE(the_owner_plays_listed_scenarios_and_never_a_path),
        CASE(the_owner_plays_a_farm_from_its_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
