/* Where a round starts, how it ends, who earns a sheep, and who plays on which team. */
#include "support/game_fixture.h"

static ExcavatorEntity *excavator_of(Game *game, int id)
{
    return &game->entities.excavators[id];
}

TEST(flocks_are_laid_out_as_written_with_ids_in_file_order)
{
    Game *game =
        game_fixture_start("[scenario]\nmodel = heading\n[motion]\nspeed = 2\n"
                           "[flock z]\ncount = 20\nlayout = line\nfrom = 0 0\nto = 19 19\n"
                           "heading = 90\n[flock a]\ncount = 300\nfrom = 40 -5\nto = 30 -25\n"
                           "tribe = red\n[flock m]\ncount = 300\nposition = -30 0\nradius = 8\n"
                           "[obstacle pond]\npoints = -34 -4, -26 -4, -30 4");
    for (int id = 0; id < 620; id++) {
        const Vec2 at = game_fixture_position(game, id);
        assert_near(vec2_length(game_fixture_velocity(game, id)), 2, 1e-6);
        assert_int_equal(map_sheep_tribe(&game->map, id), id >= 20 && id < 320 ? TRIBE_RED : 0);
        if (id < 20) {
            assert_true(at.x == (float)id && at.y == (float)id &&
                        game_fixture_velocity(game, id).y == 2);
        } else if (id < 320) {
            assert_true(box_contains((Box){{30, -25}, {40, -5}}, at));
        } else {
            assert_between(vec2_distance(at, (Vec2){-30, 0}), 0, 8);
            assert_false(map_obstacle_contains(&game->map, game->map.obstacles, at));
        }
    }
    game_destroy(game);
}

TEST(with_no_spawn_point_excavators_start_behind_the_flock_and_face_it)
{
    Game *game =
        game_fixture_start("[flock a]\ncount = 40\nradius = 8\n[house a]\nposition = 0 45\n"
                           "[obstacle rock]\nposition = 0 -20\nradius = 3");
    for (int id = 0; id < 20; id++) {
        const Excavator *it = &excavator_of(game, game_join(game, DRIVER_BOT))->excavator;
        const Vec2 to_flock = vec2_sub(game_fixture_centre(game), it->position);
        assert_between(it->position.y, -40, -8);
        assert_near(wrap_angle(it->heading - vec2_angle(to_flock)), 0, 1e-3);
        assert_true(walls_have_room(game->walls, it->position, EXCAVATOR_RADIUS, NO_TRIBES));
        for (int other = 0; other < id; other++) {
            assert_true(
                vec2_distance(it->position, excavator_of(game, other)->excavator.position) >=
                2 * EXCAVATOR_RADIUS);
        }
    }
    game_destroy(game);
}

/* Two sheep run along +x at 3 m/s. Red is home in 5 s, and blue passes red's house for its own. */
static Game *start_race(const char *scenario_keys)
{
    return game_fixture_start(
        "[scenario]\nmodel = weighted\n%s\n[goal]\nradius = 99\n"
        "[flock red]\ncount = 1\nradius = 0\nheading = 0\ntribe = red\n"
        "[flock blue]\ncount = 1\nradius = 0\nposition = -9 0.5\ntribe = blue\n"
        "[house red]\nposition = 16.95 0\nradius = 2\ntribe = red\n"
        "[house blue]\nposition = 40 0\ntribe = blue",
        scenario_keys);
}

TEST(together_ends_when_every_sheep_is_in_its_own_house)
{
    Game *game = start_race("mode = together");
    game_fixture_run(game, 149);
    assert_int_equal(game_sheep_home(game), 0);
    game_fixture_run(game, 1);
    assert_int_equal(game->round.home[TRIBE_RED], 1);
    game_fixture_run_round(game);
    assert_int_equal(game->round.outcome, OUTCOME_ALL_HOME);
    assert_between(game->round.end, 14 * TICK_RATE, 20 * TICK_RATE);
    game_destroy(game);
}

TEST(versus_ends_when_one_tribe_is_home_and_free_never_ends)
{
    Game *versus = start_race("mode = versus");
    game_fixture_run_round(versus);
    assert_int_equal(versus->round.end, 150);
    Game *free_play = start_race("mode = free\ntime_limit = 1");
    game_fixture_run(free_play, 30 * TICK_RATE);
    assert_int_equal(game_sheep_home(free_play), 2);
    assert_int_equal(free_play->round.outcome, OUTCOME_RUNNING);
    game_destroy(versus);
    game_destroy(free_play);
}

TEST(when_time_is_up_nothing_more_counts_until_the_next_round)
{
    Game *game = start_race("time_limit = 2");
    ExcavatorEntity *player = excavator_of(game, game_join(game, DRIVER_PLAYER));
    const Vec2 start = player->excavator.position;
    player->controls.drive = -CONTROL_FULL;
    game_fixture_run(game, 200);
    assert_int_equal(game->round.outcome, OUTCOME_TIME_UP);
    assert_int_equal(game->round.end, 2 * TICK_RATE);
    assert_int_equal(game_sheep_home(game), 0);

    player->score = 5;
    game_next_round(game);
    assert_true(game->round.number == 1 && game->round.start == 200 && game->tick == 200);
    assert_true(game->flock->count == 2 && player->score == 0);
    assert_between(vec2_distance(player->excavator.position, start), 0, 1e-3);
    game_destroy(game);
}

/* Twenty sheep stand 30 m from the house, with a spawn point behind them and one by the door. */
static Game *start_yard(const char *mode, const char *tribe)
{
    return game_fixture_start(
        "[scenario]\nmode = %s\n[flock a]\ncount = 20\nradius = 5\ntribe = %s\n"
        "[house a]\nposition = 30 0\n[excavator behind]\nposition = -15 0\n"
        "[excavator by the door]\nposition = 33 11",
        mode, tribe);
}

TEST(credit_goes_to_the_driver_who_pushed_and_not_the_one_at_the_door)
{
    Game *game = start_yard("together", "none");
    const ExcavatorEntity *pusher = excavator_of(game, game_join(game, DRIVER_BOT));
    const ExcavatorEntity *idler = excavator_of(game, game_join(game, DRIVER_PLAYER));
    game_fixture_run_round(game);
    assert_int_equal(pusher->score, 20);
    assert_int_equal(idler->score, 0);
    game_destroy(game);
}

TEST(three_bots_share_the_credit_for_nearly_every_sheep)
{
    Game *game = game_fixture_start_with((WorldOptions){.seed = 1, .bots = 3, .sheep = 200}, NULL);
    game_fixture_run_round(game);
    int total = 0;
    for (int id = 0; id < 3; id++) {
        assert_between(excavator_of(game, id)->score, 10, 160);
        total += excavator_of(game, id)->score;
    }
    assert_between(total, 195, 200);
    game_destroy(game);
}

TEST(a_reused_id_does_not_inherit_credit)
{
    Game *game = start_yard("together", "none");
    const int id = game_join(game, DRIVER_BOT);
    while (game_sheep_home(game) == 0) {
        game_step(game);
    }
    game_leave(game, id);
    assert_int_equal(game_join(game, DRIVER_PLAYER), id);
    game_fixture_run(game, 10 * TICK_RATE);
    assert_between(game_sheep_home(game), 5, 20);
    assert_int_equal(excavator_of(game, id)->score, 0);
    game_destroy(game);
}

TEST(driving_a_rivals_sheep_home_earns_nothing)
{
    static const char *const tribes[] = {"red", "blue"};
    for (int own_goal = 0; own_goal < 2; own_goal++) {
        Game *game = start_yard("versus", tribes[own_goal]);
        const ExcavatorEntity *red = excavator_of(game, game_join(game, DRIVER_BOT));
        bots_reset(game->bots, 0, TRIBE_NONE, 1); /* it herds whatever it sees */
        game_fixture_run_round(game);
        assert_int_equal(game_sheep_home(game), 20);
        assert_int_equal(red->score, own_goal ? 0 : 20);
        game_destroy(game);
    }
}

/* A letter for each id: R or B for a member of that team, r or b for a filler bot, - for nobody. */
static void assert_teams(const Game *game, const char *expected)
{
    char letters[EXCAVATOR_MAX + 1] = "";
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        letters[id] = (entity->is_filler ? "-rb" : "-RB")[entity->tribe];
    }
    assert_string_equal(letters, expected);
}

TEST(players_are_dealt_to_even_teams_and_bots_fill_in)
{
    Game *game = game_fixture_start_with((WorldOptions){.scenario = "rivals"}, NULL);
    game_join(game, DRIVER_PLAYER);
    assert_teams(game, "Rb");
    assert_int_equal(excavator_of(game, 1)->driver, DRIVER_BOT);
    game_join(game, DRIVER_PLAYER);
    assert_teams(game, "R-B");
    game_join(game, DRIVER_PLAYER);
    game_join(game, DRIVER_PLAYER);
    assert_teams(game, "RRB-B");

    game_leave(game, 2);
    game_leave(game, 4);
    assert_teams(game, "RRbb-");
    game_next_round(game);
    assert_teams(game, "RB---");
    assert_true(excavator_of(game, 0)->excavator.position.x == 32);
    assert_true(excavator_of(game, 1)->excavator.position.x == -32);

    game_leave(game, 0);
    game_leave(game, 1);
    assert_teams(game, "-----");
    game_destroy(game);
}

TEST(a_full_field_refuses_one_more)
{
    Game *game = game_fixture_start("[flock a]\ncount = 1");
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        assert_int_equal(game_join(game, DRIVER_PLAYER), id);
    }
    assert_int_equal(game_join(game, DRIVER_PLAYER), -1);
    game_destroy(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flocks_are_laid_out_as_written_with_ids_in_file_order),
        cmocka_unit_test(with_no_spawn_point_excavators_start_behind_the_flock_and_face_it),
        cmocka_unit_test(together_ends_when_every_sheep_is_in_its_own_house),
        cmocka_unit_test(versus_ends_when_one_tribe_is_home_and_free_never_ends),
        cmocka_unit_test(when_time_is_up_nothing_more_counts_until_the_next_round),
        cmocka_unit_test(credit_goes_to_the_driver_who_pushed_and_not_the_one_at_the_door),
        cmocka_unit_test(three_bots_share_the_credit_for_nearly_every_sheep),
        cmocka_unit_test(a_reused_id_does_not_inherit_credit),
        cmocka_unit_test(driving_a_rivals_sheep_home_earns_nothing),
        cmocka_unit_test(players_are_dealt_to_even_teams_and_bots_fill_in),
        cmocka_unit_test(a_full_field_refuses_one_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
