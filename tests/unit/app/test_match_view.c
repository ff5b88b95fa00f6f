/* The camera's keys, which rounds count as best times, and command-line overrides. */
#include <unistd.h>

#include "app/best_time_tracker.h"
#include "app/match_view.h"
#include "desktop/args.h"
#include "profile/profile.h"
#include "support/fake_input.h"
#include "support/programs.h"
#include "support/scene_fixture.h"

static const Vec2 screen = {1280, 720};

static SceneFixture *fixture;
static MatchView *match_view;
static InputState input;

static int start_watching(void **state)
{
    (void)state;
    fixture = scene_fixture_create(60);
    match_view = match_view_create(-1);
    input = (InputState){0};
    return 0;
}

static int stop_watching(void **state)
{
    (void)state;
    match_view_destroy(match_view);
    scene_fixture_destroy(fixture);
    return 0;
}

static void run_frames(int count)
{
    const Bindings bindings = bindings_default();
    const MatchFrame frame = {&fixture->game_state, &fixture->view, .elapsed = 0.02F};
    for (int i = 0; i < count; i++) {
        input_state_advance(&input, false);
        match_view_update(match_view, &frame, &bindings, &input, screen, 0.02F);
    }
}

TEST(the_view_is_the_scenario_s_unless_one_is_asked_for_and_a_key_switches_it)
{
    fixture->game_state.level_info.camera_mode = CAMERA_OVERHEAD;
    run_frames(1);
    assert_true(match_view->camera.is_overhead);
    tap(&input, KEY_V);
    run_frames(2);
    assert_false(match_view->camera.is_overhead);

    match_view_destroy(match_view);
    match_view = match_view_create(CAMERA_CHASE);
    run_frames(1);
    assert_false(match_view->camera.is_overhead);
}

TEST(the_command_line_outranks_the_setting_which_outranks_the_scenario)
{
    const struct {
        int option;
        ViewChoice choice;
        CameraMode scenario;
        LevelSource source;
        CameraMode wanted;
    } cases[] = {
        {-1, VIEW_AUTO, CAMERA_HERDING, LEVEL_CUSTOM, CAMERA_HERDING},
        {-1, VIEW_AUTO, CAMERA_CHASE, LEVEL_CUSTOM, CAMERA_CHASE},
        {-1, VIEW_AUTO, CAMERA_CHASE, LEVEL_BUILT_IN, CAMERA_HERDING}, /* an older server's */
        {-1, VIEW_HERDING, CAMERA_CHASE, LEVEL_CUSTOM, CAMERA_HERDING},
        {-1, VIEW_CHASE, CAMERA_HERDING, LEVEL_BUILT_IN, CAMERA_CHASE},
        {-1, VIEW_CHASE, CAMERA_OVERHEAD, LEVEL_BUILT_IN, CAMERA_OVERHEAD},
        {CAMERA_CHASE, VIEW_OVERHEAD, CAMERA_HERDING, LEVEL_BUILT_IN, CAMERA_CHASE},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        match_view_destroy(match_view);
        match_view = match_view_create(cases[i].option);
        match_view->choice = cases[i].choice;
        fixture->game_state.level_info.camera_mode = cases[i].scenario;
        fixture->game_state.level_info.source = cases[i].source;
        run_frames(1);
        assert_int_equal(match_view->controller.mode, cases[i].wanted);
    }
    match_view->choice = VIEW_HERDING; /* in the middle of the match */
    run_frames(1);
    assert_int_equal(match_view->controller.mode, CAMERA_HERDING);
}

/* Where two seconds of a tilted stick take the excavator, on the screen as it then is. */
static Vec2 drive_by_stick(float heading, Vec2 tilt, Steering steering)
{
    const Bindings bindings = bindings_default();
    const InputState stick = {.sticks.left = tilt};
    Excavator *own = &fixture->view.excavators[0];
    *own = (Excavator){.heading = heading};
    for (int tick = 0; tick < 2 * TICK_RATE; tick++) {
        run_frames(1);
        ControlSampler sampler = {.pointing = match_view_pointing(match_view, steering)};
        control_sampler_update(&sampler, &bindings, &stick);
        excavator_step(own, sampler.now, fixture->game_state.walls, NULL, 0);
    }
    const Vec2 on_screen = camera_turn(&match_view->camera, own->velocity);
    return (Vec2){on_screen.x, -on_screen.y};
}

TEST(a_stick_takes_the_excavator_the_way_that_it_points_on_the_screen)
{
    scene_fixture_add_sheep(fixture, (Vec2){20, 9}, (Vec2){0, 0}, TRIBE_NONE);
    for (int heading = 0; heading < 6; heading++) {
        for (int angle = 0; angle < 8; angle++) {
            const Vec2 tilt = vec2_from_angle((float)angle * PI / 4);
            const Vec2 velocity = drive_by_stick((float)heading, tilt, STEERING_AUTO);
            assert_between(vec2_dot(vec2_unit(velocity), tilt), 0.98, 1.01);
            assert_between(vec2_length(velocity), 4, 8.1);
        }
    }
    drive_by_stick(0, (Vec2){0, -1}, STEERING_AUTO);
    assert_true(fixture->view.excavators[0].left_track < 0);
    assert_near(vec2_length(drive_by_stick(0, (Vec2){1, 0}, STEERING_TURN)), 0, 0.01);
}

TEST(the_arm_fades_only_while_it_hides_a_sheep)
{
    scene_fixture_add_sheep(fixture, (Vec2){15, 0}, (Vec2){0, 0}, TRIBE_NONE);
    const float places[][2] = {{15, 0}, {6, 1}, {15, 0}}; /* metres ahead, and the fade */
    for (int i = 0; i < COUNT_OF(places); i++) {
        fixture->view.sheep[0].position.x = places[i][0];
        run_frames(100);
        assert_near(match_view->scene.excavators[0].arm_fade, places[i][1], 0);
    }
}

TEST(overhead_the_wheel_zooms_and_a_drag_carries_the_ground)
{
    fixture->game_state.level_info.camera_mode = CAMERA_OVERHEAD;
    point_at(&input, (Vec2){600, 300});
    run_frames(1);
    const float whole = match_view->camera.focal;
    input_state_push(&input, (InputEvent){INPUT_WHEEL, .position = {0, 8}});
    run_frames(60);
    assert_true(match_view->camera.focal > 2 * whole);

    Vec2 held = {0, 0};
    Vec2 carried = {0, 0};
    assert_true(camera_pick(&match_view->camera, input.cursor, &held));
    press(&input, MOUSE_RIGHT);
    point_at(&input, (Vec2){700, 250});
    run_frames(2);
    assert_true(camera_pick(&match_view->camera, input.cursor, &carried));
    assert_near(vec2_distance(held, carried), 0, 0.01);
}

TEST(a_spectator_follows_each_driver_in_turn_or_roams)
{
    fixture->game_state.players[0].driver = DRIVER_BOT;
    scene_fixture_add_excavator(fixture, 1, DRIVER_PLAYER, (Vec2){30, 0});
    scene_fixture_add_excavator(fixture, 2, DRIVER_PARKED, (Vec2){40, 0});
    scene_fixture_add_excavator(fixture, 3, DRIVER_BOT, (Vec2){50, 0});
    const int subjects[] = {1, 3, -1, 0};
    for (int i = 0; i < COUNT_OF(subjects); i++) {
        run_frames(100);
        assert_int_equal(match_view->context.subject, subjects[i]);
        tap(&input, i + 1 < COUNT_OF(subjects) ? KEY_N : KEY_W);
    }
    press(&input, KEY_A);
    run_frames(50);
    const PlayerInput player_input = match_view_input(match_view, &input);
    assert_int_equal(match_view->context.subject, -1);
    assert_true(player_input.has_focus && player_input.focus.y > 10);
}

static BestTimeTracker tracker;

/* The time that a round of 90 ticks is entered with, for the driver of excavator 0. */
static BestTime play_round(int home_on_arrival, bool is_driving, int score, Outcome outcome)
{
    GameState *state = &fixture->game_state;
    BestTime time = {0};
    static uint16_t number;
    state->round = (RoundState){.number = ++number, .start = 1000, .home = {home_on_arrival}};
    assert_false(best_time_tracker_update(&tracker, state, 0, is_driving, &time));
    state->round = (RoundState){number, outcome, 1000, 1090, .home = {60}};
    state->scores[0] = score;
    assert_true(best_time_tracker_update(&tracker, state, 0, false, &time));
    assert_false(best_time_tracker_update(&tracker, state, 0, false, &time));
    assert_int_equal(time.sheep, 60);
    return time;
}

TEST(only_a_whole_round_won_together_is_a_best_time)
{
    assert_int_equal(play_round(0, true, 1, OUTCOME_ALL_HOME).milliseconds, 3000);
    assert_int_equal(play_round(5, true, 1, OUTCOME_ALL_HOME).milliseconds, 0);
    assert_contains(tracker.refusal, "joined too late");
    assert_int_equal(play_round(0, false, 1, OUTCOME_ALL_HOME).milliseconds, 0);
    assert_contains(tracker.refusal, "did not drive");
    assert_int_equal(play_round(0, true, 0, OUTCOME_ALL_HOME).milliseconds, 0);
    assert_contains(tracker.refusal, "brought none home");
    assert_int_equal(play_round(0, true, 1, OUTCOME_TIME_UP).milliseconds, 0);
    fixture->game_state.level_info.mode = MODE_VERSUS;
    assert_int_equal(play_round(0, true, 1, OUTCOME_ALL_HOME).milliseconds, 0);
}

TEST(a_medal_is_for_the_crew_that_the_farm_is_made_for)
{
    fixture->game_state.level_info.listing = (Listing){.crew = 1, .medal_times = {2, 4, 8}};
    BestTime time = play_round(0, true, 1, OUTCOME_ALL_HOME);
    assert_int_equal(best_times_medal(&time), MEDAL_SILVER);
    scene_fixture_add_excavator(fixture, 1, DRIVER_BOT, (Vec2){9, 9});
    time = play_round(0, true, 1, OUTCOME_ALL_HOME);
    assert_int_equal(best_times_medal(&time), MEDAL_NONE);
}

static void assert_changes(LevelSource source, const WorldOptions *world, const char *changes)
{
    BestTime time = {0};
    best_time_tracker_describe_changes(
        &time, &(LevelInfo){"paddock", .source = source, .checksum = 0xBAA}, world);
    assert_string_equal(time.changes, changes);
}

TEST(an_altered_level_does_not_share_the_records_of_the_built_in_one)
{
    assert_changes(LEVEL_BUILT_IN, NULL, "");
    assert_changes(LEVEL_UNKNOWN, NULL, "checksum 00000baa");
    assert_changes(LEVEL_CUSTOM, NULL, "checksum 00000baa");
    assert_changes(LEVEL_CUSTOM, &(WorldOptions){.scenario = "paddock.ini", .sheep = 60},
                   "checksum 00000baa");
    /* As the first release stored them. */
    assert_changes(LEVEL_CUSTOM, &(WorldOptions){.sets = {{"motion.speed=9"}, 1}},
                   "motion.speed=9");
    assert_changes(LEVEL_CUSTOM, &(WorldOptions){.scenario = "paddock", .sheep = 100}, "");
}

TEST(a_helper_who_left_before_the_end_still_counts)
{
    tracker = (BestTimeTracker){0};
    BestTime time = {0};
    scene_fixture_add_excavator(fixture, 1, DRIVER_BOT, (Vec2){9, 9});
    best_time_tracker_update(&tracker, &fixture->game_state, 0, true, &time);
    fixture->game_state.players[1].driver = DRIVER_ABSENT;
    fixture->game_state.round.outcome = OUTCOME_ALL_HOME;
    assert_true(best_time_tracker_update(&tracker, &fixture->game_state, 0, true, &time));
    assert_int_equal(time.drivers, 2);
}

static ClientOptions parse(const char *const *arguments)
{
    int count = 0;
    while (arguments[count]) {
        count++;
    }
    ClientOptions options;
    ExitStatus status;
    assert_true(args_parse(&options, count, (char **)arguments, &status));
    return options;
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
    const ClientOptions options =
        parse(ARGS("muster", "--name", "Ann", "--mute", "--size", "64x48", "--fullscreen"));
    Profile profile;
    Error error;
    assert_true(profile_load(&profile, &options.overrides, &error));
    profile_save(&profile);
    assert_true(profile.preferences.is_muted && profile.preferences.is_fullscreen);
    assert_int_equal(access(profile.preferences_file.path, F_OK), -1);

    profile.preferences.volume = 5;
    profile_save(&profile);
    Preferences wanted = preferences_default();
    wanted.volume = 5;
    memcpy(wanted.name, profile.stored.name, sizeof wanted.name); /* a new player's is random */
    assert_string_not_equal(wanted.name, "Ann");
    assert_true(profile_load(&profile, &(ProfileOverrides){0}, &error));
    assert_true(preferences_equal(&profile.preferences, &wanted));
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, start_watching, stop_watching)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_view_is_the_scenario_s_unless_one_is_asked_for_and_a_key_switches_it),
        CASE(the_command_line_outranks_the_setting_which_outranks_the_scenario),
        CASE(a_stick_takes_the_excavator_the_way_that_it_points_on_the_screen),
        CASE(the_arm_fades_only_while_it_hides_a_sheep),
        CASE(overhead_the_wheel_zooms_and_a_drag_carries_the_ground),
        CASE(a_spectator_follows_each_driver_in_turn_or_roams),
        CASE(only_a_whole_round_won_together_is_a_best_time),
        CASE(a_medal_is_for_the_crew_that_the_farm_is_made_for),
        CASE(an_altered_level_does_not_share_the_records_of_the_built_in_one),
        CASE(a_helper_who_left_before_the_end_still_counts),
        CASE(any_world_option_starts_a_game_at_once),
        CASE(the_command_line_does_not_change_the_stored_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
