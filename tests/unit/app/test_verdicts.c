/* What a win earns, and the reason given when it earns less: a real host, a session and a tracker.
 */
#include "app/best_time_tracker.h"
#include "support/net_harness.h"

/* Driving straight ahead pushes the one sheep home. */
static const char farm[] =
    "[scenario]\ncrew = 1\ngold = 60\nsilver = 90\nbronze = 120\n"
    "gold_2 = 1\nsilver_2 = 59\nbronze_2 = 80\n"
    "[field]\nsize = 200 6\n[flock a]\ncount = 1\nposition = 0 0\nradius = 0\n"
    "[house a]\nposition = 40 0\n[excavator a]\nposition = -30 0\n";

static NetHarness *harness;
static HarnessPlayer *ann;
static BestTimeTracker tracker;
static BestTime result;
static bool is_over;

static void start(WorldOptions world, bool spectates)
{
    harness = net_harness_create(&(NetHarnessDef){.world = world, .scenario_text = farm});
    ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){.spectates = spectates});
    tracker = (BestTimeTracker){0};
    is_over = false;
}

static void run(Seconds duration)
{
    for (const Seconds end = harness->now + duration; harness->now < end && !is_over;) {
        net_harness_step(harness);
        is_over = best_time_tracker_update(&tracker, &ann->session->game_state,
                                           session_own_id(ann->session),
                                           ann->player_input.controls.drive != 0, &result);
    }
}

static void assert_win(const char *medal, bool has_time, const char *refusal)
{
    ann->player_input.controls.drive = CONTROL_FULL / 3;
    run(60);
    assert_true(is_over);
    assert_int_equal(harness->game->round.outcome, OUTCOME_ALL_HOME);
    assert_string_equal(tracker.refusal, refusal);
    assert_string_equal(result.medal, medal);
    assert_int_equal(result.milliseconds > 0, has_time);
}

static int stop(void **state)
{
    (void)state;
    net_harness_destroy(harness);
    return 0;
}

static void change_a_rule_for(Seconds duration)
{
    harness->game->flock->def.rules.decay += 1; /* which clients are not sent */
    run(duration);
    harness->game->flock->def.rules = harness->game->scenario.rules;
}

TEST(a_seed_a_pause_a_rejoin_and_bots_that_left_the_lobby_cost_nothing)
{
    start((WorldOptions){.seed = 77}, false);
    harness->game->round.play_state = PLAY_WAITING;
    game_set_bot_count(harness->game, 1);
    run(1);
    game_set_bot_count(harness->game, 0);
    harness->game->round.play_state = PLAY_PAUSED;
    change_a_rule_for(70);
    harness->game->round.play_state = PLAY_ON;
    ann->link.conditions.loss = 1;
    run(8);
    ann->link.conditions.loss = 0;
    run(6);
    assert_int_equal(ann->session->connection.welcomes, 2);
    assert_win("gold", true, "");
}

TEST(a_rule_that_was_changed_and_put_back_spoils_that_round_alone)
{
    start((WorldOptions){0}, false);
    change_a_rule_for(0.1);
    assert_win("", false, "Does not count: the rules were changed");
    room_restart(harness->room);
    is_over = false;
    assert_win("gold", true, "");
}

TEST(a_rule_changed_in_an_earlier_round_or_while_sheep_wait_spoils_it_too)
{
    start((WorldOptions){0}, false);
    harness->game->round.play_state = PLAY_WAITING;
    change_a_rule_for(0.1);
    harness->game->round.play_state = PLAY_ON;
    assert_win("", false, "Does not count: the rules were changed");
    harness->game->flock->def.rules.goal.weight = 50;
    room_restart(harness->room);
    is_over = false;
    assert_win("", false, "Does not count: the rules were changed");
}

TEST(a_farm_changed_by_set_has_a_time_and_no_medal)
{
    start((WorldOptions){.sets = {{"goal.weight=5"}, 1}}, false);
    assert_win("", true, "No medal: --set has changed the farm");
}

TEST(bots_count_even_if_they_came_and_went_while_the_player_was_away)
{
    start((WorldOptions){0}, false);
    ann->link.conditions.loss = 1;
    run(7);
    game_set_bot_count(harness->game, 2);
    run(0.1);
    game_set_bot_count(harness->game, 0);
    ann->link.conditions.loss = 0;
    run(6);
    assert_win("", true, "No medal: 3 drove, and the limit is 2");
    assert_int_equal(result.drivers, 3);
}

TEST(a_crew_of_two_is_judged_by_its_own_times)
{
    start((WorldOptions){0}, false);
    game_set_bot_count(harness->game, 1);
    run(0.1);
    game_set_bot_count(harness->game, 0);
    assert_win("silver", true, "");
}

TEST(a_spectator_is_told_so)
{
    start((WorldOptions){.bots = 1}, true);
    assert_win("", false, "Does not count: you were watching");
}

/* Version 0.2 ends a round with no verdict. */
TEST(on_a_released_server_a_change_that_the_client_saw_counts)
{
    start((WorldOptions){0}, false);
    run(0.1);
    harness->game->flock->def.rules.goal.weight = 50;
    run(1);
    GameState *game = &ann->session->game_state;
    game->round.outcome = OUTCOME_ALL_HOME;
    assert_int_equal(game->round.most_drivers, 0);
    assert_true(best_time_tracker_update(&tracker, game, 0, true, &result));
    assert_string_equal(tracker.refusal, "Does not count: the rules were changed");
}

#define CASE(name) cmocka_unit_test_teardown(name, stop)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_seed_a_pause_a_rejoin_and_bots_that_left_the_lobby_cost_nothing),
        CASE(a_rule_that_was_changed_and_put_back_spoils_that_round_alone),
        CASE(a_rule_changed_in_an_earlier_round_or_while_sheep_wait_spoils_it_too),
        CASE(a_farm_changed_by_set_has_a_time_and_no_medal),
        CASE(bots_count_even_if_they_came_and_went_while_the_player_was_away),
        CASE(a_crew_of_two_is_judged_by_its_own_times),
        CASE(a_spectator_is_told_so),
        CASE(on_a_released_server_a_change_that_the_client_saw_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
