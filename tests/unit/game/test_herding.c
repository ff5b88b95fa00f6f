/* Bots bring flocks home, and the shipped scenarios show what they say. The benchmark plays many
 * more seeds. */
#include "support/game_fixture.h"
#include "support/random_scenario.h"

static void assert_all_home_within(Game *game, int seconds)
{
    while (game->round.outcome == OUTCOME_RUNNING && game->tick < (Tick)seconds * TICK_RATE) {
        game_step(game);
    }
    CHECK(game->round.outcome == OUTCOME_ALL_HOME, "%s, seed %d: %d sheep are still out",
          game->scenario.name, (int)game->scenario.seed, game->flock->count);
    game_destroy(game);
}

static Game *start_farm(uint64_t seed, int sheep, bool scattered, int bots)
{
    Error error;
    Game *game = random_scenario_game(seed, sheep, scattered, bots, &error);
    CHECK(game, "%s", error.text);
    return game;
}

static Game *start_built_in(const char *name, int bots)
{
    return game_fixture_start_with((WorldOptions){.scenario = name, .seed = -1, .bots = bots},
                                   NULL);
}

TEST(one_bot_takes_60_sheep_through_a_gate_and_past_a_pond)
{
    for (uint64_t seed = 0; seed < 8; seed++) {
        assert_all_home_within(start_farm(seed, 60, false, 1), 900);
    }
}

TEST(four_bots_gather_500_scattered_sheep)
{
    assert_all_home_within(start_farm(3, 500, true, 4), 900);
}

TEST(twenty_sheep_30_m_from_the_house_are_in_within_45_seconds)
{
    for (int seed = 0; seed < 10; seed++) {
        assert_all_home_within(
            game_fixture_start_with((WorldOptions){.seed = seed, .bots = 2},
                                    "[flock a]\ncount = 20\n[house a]\nposition = 30 0"),
            45);
    }
}

TEST(a_crowd_of_bots_does_not_pin_the_last_sheep_in_a_corner)
{
    static const char text[] =
        "[field]\nsize = 80 60\n[flock a]\ncount = 2\nposition = -39.5 29.5\n"
        "[house a]\nposition = 10 0\n[excavator a]\nposition = -20 10";
    for (int seed = 0; seed < 24; seed++) {
        assert_all_home_within(
            game_fixture_start_with((WorldOptions){.seed = seed, .bots = 8}, text), 400);
    }
}

/* A fence across the field at an angle, with a gap of 1 m that lies between the grid's cells. */
#define NARROW_GAP                                             \
    "[field]\nsize = 70 40\n[excavator e]\nposition = -32 0\n" \
    "[fence]\npoints = -10 -20, 0 0.05\n[fence]\npoints = 0.45 0.95, 10 20\n"

TEST(a_bot_pushes_sheep_through_a_gap_that_it_cannot_pass)
{
    for (int seed = 1; seed <= 3; seed++) {
        assert_all_home_within(
            game_fixture_start_with((WorldOptions){.seed = seed, .bots = 1}, NARROW_GAP
                                    "[flock a]\ncount = 40\nposition = -18 3\nradius = 7\n"
                                    "[house h]\nposition = 9 -3"),
            300);
    }
}

TEST(a_bot_leaves_the_sheep_that_it_cannot_reach)
{
    Game *game = game_fixture_start_with((WorldOptions){.bots = 1}, NARROW_GAP
                                         "[flock near]\ncount = 10\nposition = -24 -8\nradius = 3\n"
                                         "[flock far]\ncount = 10\nposition = 30 -15\nradius = 3\n"
                                         "[house h]\nposition = -14 14");
    game_fixture_run(game, 60 * TICK_RATE);
    assert_between(game_sheep_home(game), 10, 20);
    game_destroy(game);
}

TEST(together_a_bot_from_a_red_spawn_point_brings_in_the_blue_sheep_too)
{
    assert_all_home_within(
        game_fixture_start_with((WorldOptions){.bots = 1},
                                "[flock a]\ncount = 20\ntribe = blue\n[house a]\n"
                                "[excavator a]\ntribe = red"),
        90);
}

TEST(with_no_house_a_bot_roams_among_the_sheep)
{
    Game *game = start_built_in("crowd", 1);
    const Excavator *bot = &game->entities.excavators[0].excavator;
    float driven = 0;
    for (int tick = 0; tick < 20 * TICK_RATE; tick++) {
        game_step(game);
        driven += vec2_length(bot->velocity) * TICK_DT;
    }
    assert_between(driven, 50, 140);
    game_destroy(game);
}

TEST(the_shipped_games_can_be_won)
{
    assert_all_home_within(start_built_in("paddock", 1), 180);
    assert_all_home_within(start_built_in("rivals", 2), 420);
    assert_all_home_within(start_built_in("workshop", 1), 600);
    assert_all_home_within(start_built_in("evacuation", 0), 60);
    assert_all_home_within(start_built_in("tribes", 0), 60);
}

TEST(each_lower_skill_is_slower_and_lasts_through_a_change_of_map)
{
    Tick ticks[SKILL_COUNT] = {0};
    for (int run = 0; run < 3 * SKILL_COUNT; run++) {
        const int skill = run % SKILL_COUNT;
        Game *old = game_fixture_start_with((WorldOptions){.bots = 1, .skill = skill}, NULL);
        Game *game = game_fixture_start_with((WorldOptions){.seed = run / SKILL_COUNT}, NULL);
        game_continue_from(game, old);
        game_destroy(old);
        game_fixture_run_round(game);
        assert_int_equal(game->round.outcome, OUTCOME_ALL_HOME);
        ticks[skill] += game->tick;
        game_destroy(game);
    }
    assert_between((double)ticks[SKILL_NORMAL] / (double)ticks[SKILL_HARD], 1.3, 1.9);
    assert_between((double)ticks[SKILL_EASY] / (double)ticks[SKILL_NORMAL], 1.1, 1.9);
}

TEST(in_pointer_the_flock_follows_the_mouse_past_the_triangles)
{
    Game *game = start_built_in("pointer", 0);
    ExcavatorEntity *player = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
    player->has_pointer = true;
    static const Vec2 positions[] = {{38, 0}, {-30, 15}};
    for (int i = 0; i < COUNT_OF(positions); i++) {
        player->pointer = positions[i];
        game_fixture_run(game, 25 * TICK_RATE);
        assert_between(vec2_distance(game_fixture_centre(game), positions[i]), 0, 8);
    }
    game_destroy(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_bot_takes_60_sheep_through_a_gate_and_past_a_pond),
        cmocka_unit_test(four_bots_gather_500_scattered_sheep),
        cmocka_unit_test(twenty_sheep_30_m_from_the_house_are_in_within_45_seconds),
        cmocka_unit_test(a_crowd_of_bots_does_not_pin_the_last_sheep_in_a_corner),
        cmocka_unit_test(a_bot_pushes_sheep_through_a_gap_that_it_cannot_pass),
        cmocka_unit_test(a_bot_leaves_the_sheep_that_it_cannot_reach),
        cmocka_unit_test(together_a_bot_from_a_red_spawn_point_brings_in_the_blue_sheep_too),
        cmocka_unit_test(with_no_house_a_bot_roams_among_the_sheep),
        cmocka_unit_test(the_shipped_games_can_be_won),
        cmocka_unit_test(each_lower_skill_is_slower_and_lasts_through_a_change_of_map),
        cmocka_unit_test(in_pointer_the_flock_follows_the_mouse_past_the_triangles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
