/* Settings, admin commands and status, against a real server. */
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "support/programs.h"

static ScratchPath socket_path;

#define ADMIN(...) ARGS("muster-server", "admin", "--admin-socket", socket_path.text, __VA_ARGS__)
#define START(...) server_start(ARGS("--admin-socket", socket_path.text, __VA_ARGS__))

static void assert_says(const char *const *arguments, const char *text)
{
    Subprocess child = program_run(arguments);
    CHECK(child.status == 0, "%s", child.err.text);
    assert_contains(child.out.text, text);
    subprocess_free(&child);
}

static void assert_status_has(const Server *server, const char *text)
{
    assert_says(ARGS("muster-server", "status", server->address, "--json"), text);
}

static Subprocess start_player(Server *server)
{
    Subprocess player = program_start(
        ARGS("muster-soak", "--connect", server->address, "--clients", "1", "--duration", "200"));
    program_await(&server->child, "joined from");
    return player;
}

static void shut_down(Server *server)
{
    assert_says(ADMIN("shutdown"), "shutting down");
    assert_int_equal(program_wait(&server->child), 0);
    assert_int_not_equal(access(socket_path.text, F_OK), 0);
    subprocess_free(&server->child);
}

static int unix_socket(const char *path, int type, bool listens)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    assert_between(snprintf(address.sun_path, sizeof address.sun_path, "%s", path), 1, 107);
    const int line = socket(AF_UNIX, type | SOCK_CLOEXEC, 0);
    assert_int_equal(listens ? bind(line, (struct sockaddr *)&address, sizeof address)
                             : connect(line, (struct sockaddr *)&address, sizeof address),
                     0);
    return line;
}

TEST(status_tells_what_a_server_is_playing)
{
    Server server = START("--name", "A \"quoted\" farm", "--password", "wool", "--max-players", "5",
                          "--scenario", "workshop");
    assert_status_has(&server, "{\"name\":\"A \\\"quoted\\\" farm\",\"scenario\":\"workshop\","
                               "\"players\":0,\"max_players\":5,\"bots\":0,\"sheep\":20,\"home\":0,"
                               "\"password\":true,\"version\":\"" MUSTER_VERSION "\"");
    assert_null(strstr(server.child.err.text, "wool"));
    shut_down(&server);
    assert_refused(ARGS("muster-server", "status", server.address), 1, "no server answers");
}

TEST(sighup_reloads_the_file_and_a_broken_one_changes_nothing)
{
    const ScratchPath file = scratch_file("farm.ini", "[server]\nname = One\nmax_players = 3\n");
    Server server = START("--config", file.text, "--max-players", "7");
    scratch_file("farm.ini", "[server]\nname = Two\nmax_players = 4\nscenario = arc\nbots = 2\n");
    subprocess_signal(&server.child, SIGHUP);
    program_await(&server.child, "info reloaded the settings");
    const char *reloaded =
        "\"Two\",\"scenario\":\"arc\",\"players\":0,\"max_players\":7,\"bots\":2";
    assert_status_has(&server, reloaded);

    scratch_file("farm.ini", "[server]\nname = Three\nrate = fast\n");
    subprocess_signal(&server.child, SIGHUP);
    program_await(&server.child, "error keeping the running settings");
    assert_refused(ADMIN("reload"), 2, "farm.ini:3: rate");
    assert_status_has(&server, reloaded);
    shut_down(&server);
}

TEST(a_rotation_moves_on_with_its_players_when_a_round_ends)
{
    Server server = START("--rotation", "workshop, paddock", "--set", "scenario.time_limit=0.5");
    Subprocess player = start_player(&server);
    program_await(&server.child, "hosting paddock");
    assert_status_has(&server, "\"scenario\":\"paddock\",\"players\":1");
    subprocess_free(&player);
    shut_down(&server);
}

TEST(the_log_and_the_stats_name_the_winner)
{
    Server server = START("--scenario", "rivals", "--set", "scenario.time_limit=0.1");
    assert_says(ADMIN("stats", "--json"), "\"winner\":null");
    assert_says(ADMIN("bots", "2"), "bots: 2");
    program_await(&server.child, "sheep home; winner: draw");
    assert_says(ADMIN("bots", "0"), "bots: 0"); /* an idle server stays on the result */
    assert_says(ADMIN("stats", "--json"), "\"winner\":\"draw\"");
    shut_down(&server);
}

TEST(commands_change_the_running_game)
{
    Server server = START("--scenario", "crowd");
    Subprocess player = start_player(&server);
    assert_says(ADMIN("bots", "3"), "bots: 3");
    assert_says(ADMIN("set", "Cohesion.radius", "1000000"), "cohesion.radius = 1e+06\n");
    assert_says(ADMIN("say", "-5", "degrees", "out"), "said");
    program_await(&server.child, "admin: say -5 degrees out");
    assert_says(ADMIN("restart"), "round 2: crowd");
    assert_says(ADMIN("scenario", "rivals"), "round 3: rivals");
    assert_status_has(&server, "\"rivals\",\"players\":1,\"max_players\":16,\"bots\":3");

    Subprocess stats = program_run(ADMIN("stats", "--json"));
    cJSON *json = program_json(&stats);
    assert_true(json_number(json, "tick_ms_p99") > 0);
    const cJSON *first = cJSON_GetArrayItem(cJSON_GetObjectItem(json, "players"), 0);
    assert_contains(json_text(first, "address"), "127.0.0.1:");
    assert_says(ADMIN("kick", json_text(first, "name")), "kicked");
    program_await(&server.child, "info \"Soak 1\" disconnected: kicked by an admin");
    assert_int_equal(program_wait(&player), 1);
    assert_says(ADMIN("players"), "no players");
    cJSON_Delete(json);
    subprocess_free(&stats);
    subprocess_free(&player);
    shut_down(&server);
}

TEST(set_changes_how_the_sheep_move)
{
    const ScratchPath trace = scratch_path("set.csv");
    Server server = START("--scenario", "crowd", "--sheep", "5", "--trace", trace.text);
    assert_says(ADMIN("set", "motion.speed=0,25"), "motion.speed = 0.25");
    Subprocess player = start_player(&server);
    subprocess_free(&player);
    shut_down(&server);
    int count = 0;
    TraceRow *rows = trace_read(trace.text, &count);
    assert_true(vec2_length(rows[0].velocity) > 1);
    assert_between(vec2_length(rows[count - 1].velocity), 0.01, 0.26);
    free(rows);
}

TEST(a_ban_survives_a_restart)
{
    setenv("XDG_STATE_HOME", scratch_path("state").text, 1);
    Server server = START("--name", "Strict");
    Subprocess player = start_player(&server);
    assert_says(ADMIN("ban", "1"), "banned 127.0.0.1\n");
    assert_int_equal(program_wait(&player), 1);
    subprocess_free(&player);
    subprocess_signal(&server.child, SIGKILL);
    program_wait(&server.child);
    subprocess_free(&server.child);

    server = START("--name", "Strict"); /* over the socket that the dead one left */
    player = program_run(ARGS("muster-soak", "--connect", server.address, "--clients", "1"));
    assert_int_equal(player.status, 1);
    CHECK(strstr(player.out.text, "banned") || strstr(player.err.text, "banned"),
          "no reason given");
    subprocess_free(&player);
    assert_says(ADMIN("bans", "--json"), "[{\"address\":\"127.0.0.1\"");
    assert_says(ADMIN("unban", "127.0.0.1"), "unbanned");
    assert_says(ADMIN("ban", "192.0.2.7:50747"), "banned 192.0.2.7\n");
    assert_says(ADMIN("unban", "192.0.2.7:50747"), "unbanned 192.0.2.7\n");
    player = start_player(&server);
    subprocess_free(&player);
    shut_down(&server);
}

TEST(wrong_commands_are_refused_and_the_game_goes_on)
{
    assert_refused(ADMIN("stats"), 1, "cannot reach a server");
    assert_refused(ADMIN("stat"), 2, "the nearest is 'stats'");
    assert_refused(ARGS("muster-server", "admin", "stats"), 2, "--admin-socket");
    Server server = START("--scenario", "arc");
    assert_refused(ADMIN("kick"), 2, "kick takes PLAYER");
    assert_refused(ADMIN("kick", "nobody"), 1, "no player 'nobody'");
    program_await(&server.child, "warning admin: refused kick: there is no player");
    assert_refused(ADMIN("unban", "192.0.2.1"), 1, "not in the list");
    assert_refused(ADMIN("unban", "nobody"), 1, "no ban matches 'nobody'");
    assert_refused(ADMIN("ban", "192.0.2.0/33"), 2, "is not an address or a range");
    assert_refused(ADMIN("bots", "129"), 2, "bots: ");
    assert_refused(ADMIN("set", "fear.wieght=1"), 2, "the nearest is 'weight'");
    assert_refused(ADMIN("set", "fear.radius=-1"), 2, "radius");
    assert_refused(ADMIN("set", "field.size=9 9"), 2, "a section of motion");
    assert_refused(ADMIN("say", "two\nlines"), 2, "say: ");
    assert_refused(ADMIN("scenario", "padock"), 2, "the nearest is 'paddock'");
    const ScratchPath pipe = scratch_path("pipe.ini");
    assert_int_equal(mkfifo(pipe.text, 0600), 0);
    assert_refused(ADMIN("scenario", pipe.text), 2, "not an ordinary file");
    assert_status_has(&server, "\"scenario\":\"arc\"");
    shut_down(&server);
}

TEST(the_socket_is_private_and_nobody_can_take_or_block_it)
{
    const mode_t mask = umask(0);
    Server server = START("--name", "First");
    umask(mask);
    struct stat status;
    assert_int_equal(stat(socket_path.text, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0600);
    const ScratchPath file = scratch_file("precious", "kept");
    const ScratchPath trace = scratch_path("second.csv");
    const ScratchPath recording = scratch_path("second.mrec");
    const char *const taken[][2] = {{socket_path.text, "another server"},
                                    {file.text, "not a socket"}};
    for (int i = 0; i < COUNT_OF(taken); i++) {
        assert_refused(ARGS("muster-server", "--bind", "127.0.0.1", "--port", "0", "--admin-socket",
                            taken[i][0], "--trace", trace.text, "--record", recording.text),
                       1, taken[i][1]);
    }
    assert_true(access(trace.text, F_OK) != 0 && access(recording.text, F_OK) != 0);

    int stalled[40];
    for (int i = 0; i < COUNT_OF(stalled); i++) {
        stalled[i] = unix_socket(socket_path.text, SOCK_STREAM, false);
        send(stalled[i], i % 2 ? "[\"sta" : "junk\n", 5, MSG_NOSIGNAL);
    }
    shut_down(&server);
    for (int i = 0; i < COUNT_OF(stalled); i++) {
        close(stalled[i]);
    }
}

TEST(systemd_is_notified_when_the_server_is_ready)
{
    const ScratchPath path = scratch_path("notify");
    const int systemd = unix_socket(path.text, SOCK_DGRAM, true);
    setenv("NOTIFY_SOCKET", path.text, 1);
    Server server = START("--name", "Unit");
    unsetenv("NOTIFY_SOCKET");
    shut_down(&server);
    char heard[32] = "";
    recv(systemd, heard, sizeof heard - 1, MSG_DONTWAIT);
    assert_string_equal(heard, "READY=1");
    close(systemd);
}

TEST(a_reload_restarts_only_an_edited_scenario)
{
    const ScratchPath file = scratch_file("hill.ini", "[flock a]\ncount = 5\n");
    Server server = START("--scenario", file.text);
    assert_says(ADMIN("reload"), "reloaded");
    assert_says(ADMIN("stats", "--json"), "\"round\":1,");
    scratch_file("hill.ini", "[flock a]\ncount = 9\n");
    assert_says(ADMIN("reload"), "reloaded");
    assert_status_has(&server, "\"sheep\":9,");
    shut_down(&server);
}

TEST(a_tuned_game_is_saved_as_a_scenario_and_over_no_other_file)
{
    Server server = START("--scenario", "arc");
    const ScratchPath path = scratch_path("tuned.ini");
    assert_says(ADMIN("set", "fear.radius=12.5"), "12.5");
    assert_says(ADMIN("save", path.text), "saved");
    assert_says(ARGS("muster-server", "scenario", path.text), "radius = 12.5 ");
    assert_refused(ADMIN("save", path.text), 1, "already exists");
    shut_down(&server);
}

int main(void)
{
    socket_path = scratch_path("admin.sock");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tuned_game_is_saved_as_a_scenario_and_over_no_other_file),
        cmocka_unit_test(status_tells_what_a_server_is_playing),
        cmocka_unit_test(sighup_reloads_the_file_and_a_broken_one_changes_nothing),
        cmocka_unit_test(a_rotation_moves_on_with_its_players_when_a_round_ends),
        cmocka_unit_test(the_log_and_the_stats_name_the_winner),
        cmocka_unit_test(commands_change_the_running_game),
        cmocka_unit_test(set_changes_how_the_sheep_move),
        cmocka_unit_test(a_ban_survives_a_restart),
        cmocka_unit_test(wrong_commands_are_refused_and_the_game_goes_on),
        cmocka_unit_test(the_socket_is_private_and_nobody_can_take_or_block_it),
        cmocka_unit_test(systemd_is_notified_when_the_server_is_ready),
        cmocka_unit_test(a_reload_restarts_only_an_edited_scenario),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
