/* Bots play a scenario and suggest its medal times. */
#include "game/playtest.h"
#include "support/game_fixture.h"

#define SMALL_FARM "[field]\nsize = 60 30\n[flock a]\ncount = 8\nposition = -10 0\nradius = 4\n"
#define HOUSE "[house h]\nposition = 22 0\n"

static Scenario parse(const char *text)
{
    Scenario scenario;
    Error error;
    CHECK(scenario_parse(&scenario, "mine.ini", text, strlen(text), &(WorldOptions){0}, &error),
          "%s", error.text);
    return scenario;
}

TEST(slices_of_any_size_give_the_same_medals_and_gold_was_won)
{
    Scenario scenario = parse(SMALL_FARM HOUSE);
    PlaytestResult whole;
    assert_true(playtest_run(&scenario, (PlaytestDef){0}, &whole, &(Error){0}));
    Playtest *test = playtest_create(&scenario, (PlaytestDef){0}, &(Error){0});
    scenario_free(&scenario);
    float before = 0;
    while (playtest_step(test, 7)) {
        assert_between(playtest_progress(test), before, 1);
        before = playtest_progress(test);
    }
    const PlaytestResult sliced = playtest_result(test);
    assert_true(playtest_progress(test) == 1);
    playtest_destroy(test);

    assert_true(whole.runs == 20 && whole.won == 20 && whole.best < whole.slowest);
    assert_memory_equal(&whole, &sliced, sizeof whole);
    assert_int_equal(medal_earned(whole.medal_times, whole.best), MEDAL_GOLD);
    assert_true(whole.medal_times[MEDAL_GOLD] < whole.medal_times[MEDAL_SILVER] &&
                whole.medal_times[MEDAL_SILVER] < whole.medal_times[MEDAL_BRONZE]);

    Game *again = game_fixture_start_with((WorldOptions){.seed = whole.best_seed, .bots = 1},
                                          SMALL_FARM HOUSE);
    game_fixture_run_round(again);
    assert_int_equal(again->tick, lroundf(whole.best * TICK_RATE));
    game_destroy(again);
}

TEST(a_farm_with_its_gate_closed_is_given_up_early)
{
    Scenario scenario = parse("[scenario]\ntime_limit = 0\n" SMALL_FARM HOUSE
                              "[obstacle wall]\nshape = fence\npoints = 5 -15, 5 15");
    Playtest *test = playtest_create(&scenario, (PlaytestDef){0}, &(Error){0});
    assert_false(playtest_step(test, 400 * TICK_RATE));
    const PlaytestResult result = playtest_result(test);
    assert_true(result.runs == 2 && result.won == 0 && result.medal_times[MEDAL_BRONZE] == 0);
    playtest_destroy(test);
    scenario_free(&scenario);
}

TEST(a_scenario_with_nothing_to_win_is_refused)
{
    static const char *const cases[][2] = {
        {SMALL_FARM, "no house"},
        {"[scenario]\nmode = free\n" SMALL_FARM HOUSE, "mode is free"},
        {"[flock a]\ncount = 0\n" HOUSE, "no sheep"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scenario scenario = parse(cases[i][0]);
        Error error;
        assert_null(playtest_create(&scenario, (PlaytestDef){0}, &error));
        assert_contains(error.text, cases[i][1]);
        scenario_free(&scenario);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slices_of_any_size_give_the_same_medals_and_gold_was_won),
        cmocka_unit_test(a_farm_with_its_gate_closed_is_given_up_early),
        cmocka_unit_test(a_scenario_with_nothing_to_win_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
