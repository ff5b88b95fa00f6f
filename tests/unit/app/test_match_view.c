/* The camera's keys, which rounds count for the records, and what the command line leaves behind.
 */
#include <unistd.h>

#include "app/match_view.h"
#include "app/record_tracker.h"
#include "profile/profile.h"
#include "support/fake_input.h"
#include "support/programs.h"
#include "support/scene_fixture.h"

static const Vec2 screen = {1280, 720};

static Pasture *pasture;
static Stage *stage;
static Devices devices;

static int start_watching(void **state)
{
    (void)state;
    pasture = pasture_create(60);
    stage = stage_create(LAUNCH_NO_VIEW);
    devices = (Devices){0};
    return 0;
}

static int stop_watching(void **state)
{
    (void)state;
    stage_destroy(stage);
    pasture_destroy(pasture);
    return 0;
}

static void run_frames(int count)
{
    const Bindings bindings = bindings_default();
    const Showing showing = {&pasture->news, &pasture->view, .elapsed = 0.02F};
    for (int i = 0; i < count; i++) {
        devices_advance(&devices, false);
        stage_update(stage, &showing, &bindings, &devices, screen, 0.02F);
    }
}

TEST(the_view_is_the_scenario_s_unless_one_is_asked_for_and_a_key_switches_it)
{
    pasture->news.setting.camera = CAMERA_OVERHEAD;
    run_frames(1);
    assert_true(stage->lens.is_overhead);
    tap(&devices, GLFW_KEY_V);
    run_frames(2);
    assert_false(stage->lens.is_overhead);

    stage_destroy(stage);
    stage = stage_create(CAMERA_CHASE);
    run_frames(1);
    assert_false(stage->lens.is_overhead);
}

TEST(overhead_the_wheel_zooms_and_a_drag_carries_the_ground)
{
    pasture->news.setting.camera = CAMERA_OVERHEAD;
    point_at(&devices, (Vec2){600, 300});
    run_frames(1);
    const float whole = stage->lens.focal;
    devices_push(&devices, (Signal){SIGNAL_WHEEL, .place = {0, 8}});
    run_frames(60);
    assert_true(stage->lens.focal > 2 * whole);

    Vec2 held = {0, 0};
    Vec2 carried = {0, 0};
    assert_true(lens_pick(&stage->lens, devices.cursor, &held));
    press(&devices, BUTTON_MOUSE + GLFW_MOUSE_BUTTON_RIGHT);
    point_at(&devices, (Vec2){700, 250});
    run_frames(2);
    assert_true(lens_pick(&stage->lens, devices.cursor, &carried));
    assert_near(vec2_distance(held, carried), 0, 0.01);
}

TEST(a_spectator_follows_each_driver_in_turn_or_roams)
{
    pasture->news.players[0].driver = DRIVER_BOT;
    pasture_add_machine(pasture, 1, DRIVER_PLAYER, (Vec2){30, 0});
    pasture_add_machine(pasture, 2, DRIVER_PARKED, (Vec2){40, 0});
    pasture_add_machine(pasture, 3, DRIVER_BOT, (Vec2){50, 0});
    const int subjects[] = {1, 3, -1, 0};
    for (int i = 0; i < COUNT_OF(subjects); i++) {
        run_frames(100);
        assert_int_equal(stage->sight.subject, subjects[i]);
        tap(&devices, i + 1 < COUNT_OF(subjects) ? GLFW_KEY_N : GLFW_KEY_W);
    }
    press(&devices, GLFW_KEY_A);
    run_frames(50);
    const Intent intent = stage_intent(stage, &devices);
    assert_int_equal(stage->sight.subject, -1);
    assert_true(intent.has_focus && intent.focus.y > 10);
}

/* The time that a round of 90 ticks is entered with. */
static int play_round(Tally *tally, int home_on_arrival, bool is_driving, Outcome outcome)
{
    RoundNews *round = &pasture->news.round;
    BestTime time = {0};
    *round = (RoundNews){.start = round->start + 1000, .home = {home_on_arrival}};
    assert_false(tally_watch(tally, &pasture->news, is_driving, &time));
    *round = (RoundNews){0, outcome, round->start, round->start + 90, 0, {60}};
    assert_true(tally_watch(tally, &pasture->news, is_driving, &time));
    assert_false(tally_watch(tally, &pasture->news, is_driving, &time));
    assert_int_equal(time.sheep, 60);
    return time.milliseconds;
}

TEST(only_a_whole_round_won_together_is_a_best_time)
{
    Tally tally = {0};
    assert_int_equal(play_round(&tally, 5, true, OUTCOME_ALL_HOME), 0);
    assert_int_equal(play_round(&tally, 0, true, OUTCOME_ALL_HOME), 3000);
    assert_int_equal(play_round(&tally, 0, false, OUTCOME_ALL_HOME), 0);
    assert_int_equal(play_round(&tally, 0, true, OUTCOME_TIME_UP), 0);
    pasture->news.setting.mode = MODE_VERSUS;
    assert_int_equal(play_round(&tally, 0, true, OUTCOME_ALL_HOME), 0);
}

TEST(a_helper_who_left_before_the_end_still_counts)
{
    Tally tally = {0};
    BestTime time = {0};
    pasture_add_machine(pasture, 1, DRIVER_BOT, (Vec2){9, 9});
    tally_watch(&tally, &pasture->news, true, &time);
    pasture->news.players[1].driver = DRIVER_ABSENT;
    pasture->news.round.outcome = OUTCOME_ALL_HOME;
    assert_true(tally_watch(&tally, &pasture->news, true, &time));
    assert_int_equal(time.drivers, 2);
}

static Launch parse(const char *const *arguments)
{
    int count = 0;
    while (arguments[count]) {
        count++;
    }
    Launch launch;
    ExitStatus status;
    assert_true(launch_parse(&launch, count, (char **)arguments, &status));
    return launch;
}

TEST(any_world_option_starts_a_game_at_once)
{
    assert_false(parse(ARGS("muster")).plays_at_once);
    assert_false(parse(ARGS("muster", "--name", "Ann", "--mute")).plays_at_once);
    assert_true(parse(ARGS("muster", "--bots", "0")).plays_at_once);
    assert_true(parse(ARGS("muster", "--simd", "auto")).plays_at_once);
    assert_true(parse(ARGS("muster", "--seed", "0")).plays_at_once);
    assert_true(parse(ARGS("muster", "--frames", "1")).plays_at_once);
}

TEST(the_command_line_does_not_change_the_stored_settings)
{
    setenv("XDG_CONFIG_HOME", scratch_path("config").text, true);
    const Launch launch =
        parse(ARGS("muster", "--name", "Ann", "--mute", "--size", "64x48", "--fullscreen"));
    Keeper keeper;
    Error error;
    assert_true(keeper_load(&keeper, &launch, &error) && keeper_save(&keeper, &error));
    assert_true(keeper.preferences.is_muted && keeper.preferences.is_fullscreen);
    assert_int_equal(access(keeper.store.path, F_OK), -1);

    keeper.preferences.volume = 5;
    assert_true(keeper_save(&keeper, &error));
    Preferences wanted = preferences_default();
    wanted.volume = 5;
    assert_true(keeper_load(&keeper, &(Launch){0}, &error));
    assert_true(preferences_equal(&keeper.preferences, &wanted));
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, start_watching, stop_watching)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_view_is_the_scenario_s_unless_one_is_asked_for_and_a_key_switches_it),
        CASE(overhead_the_wheel_zooms_and_a_drag_carries_the_ground),
        CASE(a_spectator_follows_each_driver_in_turn_or_roams),
        CASE(only_a_whole_round_won_together_is_a_best_time),
        CASE(a_helper_who_left_before_the_end_still_counts),
        CASE(any_world_option_starts_a_game_at_once),
        CASE(the_command_line_does_not_change_the_stored_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
