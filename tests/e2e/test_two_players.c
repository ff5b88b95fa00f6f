/* A whole round in real time: a server, two headless players, and a flock to bring home. */
#include "support/programs.h"

enum { SHEEP = 20 };

static const char farm[] = "[scenario]\nmode = together\ntime_limit = 45\n"
                           "[field]\nsize = 100 60\n"
                           "[house barn]\nposition = 30 0\nheading = 180\n"
                           "[flock all]\ncount = 20\nlayout = disc\nposition = 0 0\nradius = 4\n"
                           "[excavator left]\nposition = -14 4\nheading = 0\n"
                           "[excavator right]\nposition = -14 -4\nheading = 0\n";

TEST(two_headless_players_bring_a_flock_home_within_45_seconds)
{
    Server server = server_start(ARGS("--scenario", scratch_file("farm.ini", farm).text));
    Subprocess soak = program_run(ARGS("muster-soak", "--connect", server.address, "--clients", "2",
                                       "--duration", "200", "--rounds", "1", "--json"));
    CHECK(soak.status == 0, "%s", soak.err.text);
    cJSON *report = program_json(&soak);
    assert_true(json_number(report, "rounds") == 1 && json_number(report, "joined") == 2);
    assert_between(json_number(report, "home"), SHEEP * 0.8, SHEEP);
    program_await(&server.child, "round 1 ended");
    cJSON_Delete(report);
    subprocess_free(&soak);
    subprocess_free(&server.child);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_headless_players_bring_a_flock_home_within_45_seconds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
