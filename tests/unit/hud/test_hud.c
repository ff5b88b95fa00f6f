/* The HUD: clock, scores, markers, sliders, chat and replay controls. */
#include "base/random.h"
#include "hud/hud.h"
#include "hud/markers.h"
#include "hud/replay_controls.h"
#include "hud/rules_overlay.h"
#include "scene/palette.h"
#include "session/round_stats.h"
#include "support/fake_input.h"
#include "support/scene_fixture.h"
#include "support/testing.h"

static const Vec2 screen = {1280, 720};
static const Vec2 still = {0, 0};

static SceneFixture *fixture;
static Canvas canvas;
static Camera camera;
static HudContext context;
static Hud hud;

/* From behind the excavator, looking east. */
static int start_game(void **state)
{
    (void)state;
    fixture = scene_fixture_create(60);
    camera = camera_perspective((vec3s){{-14, 0, 8}}, (vec3s){{0, 0, 4}}, screen);
    context = (HudContext){.scene = &fixture->scene, .camera = &camera};
    hud = (Hud){0};
    canvas_begin(&canvas, screen);
    return 0;
}

static int end_game(void **state)
{
    (void)state;
    scene_fixture_destroy(fixture);
    return 0;
}

static void run_for(float seconds)
{
    for (int frame = 0; (float)frame < 20 * seconds; frame++) {
        scene_fixture_update(fixture, 0.05F);
        hud_update(&hud, &context, 0.05F);
    }
}

TEST(the_clock_reads_right_through_a_wrap_of_the_tick)
{
    GameState *game = &fixture->game_state;
    const TickTime tick = 0x1p32 + 45;
    game->round.start = UINT32_MAX - 1799;
    assert_string_equal(round_stats_clock(round_stats_elapsed(game, tick), true).text, "1:01.5");
    game->round = (RoundState){0, OUTCOME_ALL_HOME, UINT32_MAX - 29, 30, 135, .home = {0}};
    assert_near(round_stats_elapsed(game, tick), 2, 1e-9);
    assert_near(round_stats_until_next_round(game, tick), 3, 1e-9);
    assert_string_equal(round_stats_clock(59.99, false).text, "0:59");
    assert_string_equal(round_stats_clock(3847, false).text, "1:04:07");
}

TEST(the_team_with_the_greater_fraction_home_wins)
{
    GameState *game = &fixture->game_state;
    game->level_info.mode = MODE_VERSUS;
    map_add_flock(&game->level_info.map, 10, TRIBE_RED);
    map_add_flock(&game->level_info.map, 30, TRIBE_BLUE);
    game->round = (RoundState){.outcome = OUTCOME_ALL_HOME, .home = {0, 10, 29}};
    assert_true(round_stats_is_won(game, TRIBE_RED));
    assert_false(round_stats_is_won(game, TRIBE_BLUE));
    game->round = (RoundState){.outcome = OUTCOME_TIME_UP, .home = {0, 1, 3}};
    assert_int_equal(round_stats_leader(game), TRIBE_NONE);
    game->round.winner = WINNER_BLUE;
    assert_int_equal(round_stats_leader(game), TRIBE_BLUE);
    game->round.winner = WINNER_NONE;
}

TEST(the_scoreboard_ranks_drivers_and_leaves_out_parked_excavators)
{
    scene_fixture_add_excavator(fixture, 1, DRIVER_PARKED, still);
    scene_fixture_add_excavator(fixture, 2, DRIVER_BOT, still);
    scene_fixture_add_excavator(fixture, 9, DRIVER_AWAY, still);
    fixture->game_state.scores[9] = 5;
    int ids[EXCAVATOR_MAX];
    assert_int_equal(round_stats_rank(&fixture->game_state, ids), 3);
    assert_memory_equal(ids, ((int[]){9, 0, 2}), 3 * sizeof(int));
}

TEST(a_pointer_is_always_on_the_screen_and_on_the_side_to_turn_to)
{
    const Box frame = {{0, 0}, screen};
    Random random = {1};
    int in_view = 0;
    for (int i = 0; i < 2000; i++) {
        const Vec2 ground = {random_between(&random, -99, 99), random_between(&random, -99, 99)};
        const Pin pin = markers_pin(&canvas, &camera, camera_point(ground, 1));
        assert_true(box_contains(box_grow(frame, 0.01F), pin.at));
        assert_true((pin.at.x < screen.x / 2) == (ground.y > 0));
        assert_true(ground.x > -20 || (!pin.is_in_view && pin.direction.y > 0));
        in_view += pin.is_in_view;
    }
    assert_between(in_view, 400, 900);
}

TEST(the_flock_direction_is_that_of_the_nearest_group_of_your_tribe)
{
    fixture->game_state.players[0].tribe = TRIBE_RED;
    for (int i = 0; i < 5; i++) {
        scene_fixture_add_sheep(fixture, (Vec2){20, (float)i - 2}, (Vec2){0, 3}, TRIBE_RED);
        scene_fixture_add_sheep(fixture, (Vec2){18, (float)i}, (Vec2){3, 0}, TRIBE_BLUE);
        scene_fixture_add_sheep(fixture, (Vec2){-70, (float)i}, (Vec2){-3, 0}, TRIBE_RED);
    }
    run_for(3);
    assert_near(vec2_distance(hud.targets.group.centre, (Vec2){20, 0}), 0, 0.01);
    assert_near(vec2_distance(hud.targets.group.velocity, (Vec2){0, 3}), 0, 0.01);
}

TEST(the_last_strays_are_pointed_out_even_when_known_only_as_density)
{
    scene_fixture_add_sheep(fixture, (Vec2){-60, 50}, still, TRIBE_NONE);
    scene_fixture_add_sheep(fixture, (Vec2){-62, 50}, still, TRIBE_NONE);
    fixture->game_state.round.home[TRIBE_NONE] = 30;
    run_for(0.1F);
    assert_int_equal(hud.targets.stray_count, 0);

    fixture->game_state.round.home[TRIBE_NONE] = 57;
    fixture->scene.impostors = (Impostors){density_shape((Vec2){200, 200}), .missing[0][0] = 1};
    hud_update(&hud, &context, 0.05F);
    assert_int_equal(hud.targets.stray_count, 2);
    assert_near(vec2_distance(hud.targets.strays[0].centre, (Vec2){-61, 50}), 0, 0.01);
    assert_near(vec2_distance(hud.targets.strays[1].centre, (Vec2){-100, -100}), 0, 8);
}

TEST(the_flock_has_a_pin_while_most_of_it_is_off_the_screen)
{
    const Preferences preferences = preferences_default();
    scene_fixture_add_sheep(fixture, (Vec2){8, 0}, still, TRIBE_NONE);
    for (int i = 0; i < 59; i++) {
        scene_fixture_add_sheep(fixture, (Vec2){(float)i / 10, 60}, still, TRIBE_NONE);
    }
    run_for(1);
    hud_draw(&canvas, &hud, &context, &preferences, &(InputState){0});
    assert_int_equal(hud.markers.unseen.last_frame, hud.layout.frame);
    assert_between(hud.markers.unseen.box.low.x, 0, 20);

    for (int i = 0; i < 31; i++) {
        fixture->view.sheep[i].position = (Vec2){30, (float)i / 10};
    }
    run_for(1);
    hud_draw(&canvas, &hud, &context, &preferences, &(InputState){0});
    assert_int_not_equal(hud.markers.unseen.last_frame, hud.layout.frame);
}

TEST(the_first_person_is_yellow_however_many_bots_came_first)
{
    PlayerInfo players[EXCAVATOR_MAX] = {{.driver = DRIVER_PLAYER}};
    const Colour yellow = palette_driver(players, 0);
    for (int id = 0; id < 40; id++) {
        players[id].driver = DRIVER_BOT;
        players[id + 1].driver = DRIVER_PLAYER;
        assert_int_not_equal(palette_driver(players, id), yellow);
        assert_int_equal(palette_driver(players, id + 1), yellow);
    }
}

TEST(a_sheeps_rules_are_drawn_at_their_radii_and_within_its_view)
{
    scene_fixture_add_sheep(fixture, (Vec2){50, 50}, still, TRIBE_NONE);
    scene_fixture_add_sheep(fixture, still, (Vec2){1, 0}, TRIBE_NONE);
    fixture->game_state.rules = (RuleRanges){90, {20}, .follows_pointer = false};
    camera = camera_overhead(still, 72, screen);
    run_for(0.1F);
    assert_int_equal(rules_overlay_choose(&fixture->scene.sheep_visuals, (Vec2){5, 5}), 1);
    assert_true(rules_overlay_draw(&canvas, &context, 1));
    float reach = 0;
    float widest = 0;
    for (int i = 0; i < canvas.count; i++) {
        const Vec2 offset = vec2_mul_add(canvas.vertices[i].pixel, -0.5F, screen);
        if (vec2_length(offset) > 10 && offset.x > -400) {
            reach = max_float(reach, vec2_length(offset));
            widest = max_float(widest, fabsf(vec2_angle(offset)));
        }
    }
    assert_near(reach, 200, 2);
    assert_near(widest, PI / 4, 0.02);
    assert_false(rules_overlay_draw(&canvas, &context, 2));
}

TEST(chat_sends_on_enter_only_if_there_is_something_to_say)
{
    ChatBox chat = {.is_open = true};
    assert_false(chat_box_type(&chat, &(InputState){.typed = {'h', 'i'}, .typed_count = 2}));
    assert_true(chat.is_open);
    assert_true(chat_box_type(&chat, &(InputState){.stroke = KEY_ENTER}));
    assert_string_equal(chat.draft, "hi");
    assert_false(chat_box_type(&chat, &(InputState){.stroke = KEY_ESCAPE}) || chat.is_open);
    chat = (ChatBox){true, "  ", .caret = 0};
    assert_false(chat_box_type(&chat, &(InputState){.stroke = KEY_ENTER}) || chat.is_open);
}

static int vertices_of_chat(int lines, size_t length)
{
    GameState *game = &fixture->game_state;
    for (game->chat_count = 0; game->chat_count < lines; game->chat_count++) {
        game->chat[game->chat_count] = (ChatLine){0};
        memset(game->chat[game->chat_count].chat.text, 'W', length);
    }
    canvas.min_scale = 0.85F;
    canvas_begin(&canvas, (Vec2){844, 300});
    canvas.min_scale = 0;
    hud_draw_chat(&canvas, &hud, &context);
    for (int i = 0; i < canvas.count; i++) {
        assert_between(canvas.vertices[i].pixel.y, 0, 300);
    }
    return canvas.count;
}

TEST(a_low_screen_shows_several_lines_of_chat_and_the_longest)
{
    run_for(0.1F);
    const int one = vertices_of_chat(1, 5);
    assert_int_equal(vertices_of_chat(4, 5), 4 * one);
    assert_true(vertices_of_chat(1, CHAT_SIZE - 1) > one);
}

static void open_sliders(bool is_on_touch)
{
    fixture->game_state.rules = (RuleRanges){.has_weights = true, .weights = {1, 1}, .radii = {5}};
    context.is_on_touch = is_on_touch;
    hud.shows_rules = hud.rules_panel.is_editable = true;
    run_for(0.1F);
    hud_layout_begin(&hud.layout, &canvas);
    rules_panel_draw(&hud.layout, &hud.rules_panel, &context);
}

static RulesEdit press_on_sliders(Button button, Vec2 offset)
{
    InputState input = {.stroke = button, .cursor = vec2_add(hud.rules_panel.box.low, offset)};
    input.held[button] = true;
    hud_take_keys(&hud, &input);
    assert_true(button == MOUSE_LEFT || (!input.held[button] && !input.stroke));
    return rules_panel_input(&hud.rules_panel, &canvas, &fixture->game_state.rules, &input);
}

TEST(the_sliders_work_by_keys_and_by_a_pad_which_then_do_not_drive)
{
    open_sliders(false);
    assert_string_equal(press_on_sliders(KEY_RIGHT, still).assignment, "cohesion.weight=1.1");
    assert_string_equal(press_on_sliders(PAD_DPAD_RIGHT, still).assignment, "cohesion.weight=1.21");
    press_on_sliders(PAD_DPAD_DOWN, still);
    assert_string_equal(press_on_sliders(KEY_LEFT, still).assignment, "cohesion.radius=4.51");

    InputState horn = {.stroke = PAD_A};
    hud_take_keys(&hud, &horn);
    assert_int_equal(horn.stroke, PAD_A);
    press_on_sliders(KEY_UP, still);
    press_on_sliders(KEY_UP, still);
    assert_string_equal(press_on_sliders(KEY_LEFT, still).assignment, "");
    assert_true(press_on_sliders(PAD_A, still).saves && press_on_sliders(KEY_ENTER, still).saves);
}

TEST(a_finger_steps_through_the_sliders_and_drags_one)
{
    open_sliders(true);
    press_on_sliders(MOUSE_LEFT, (Vec2){230, 50});
    press_on_sliders(MOUSE_LEFT, (Vec2){278, 2});
    assert_string_equal(press_on_sliders(MOUSE_LEFT, (Vec2){200, 102}).assignment,
                        "alignment.weight=4");
}

TEST(the_vicsek_model_opens_on_its_noise_and_lists_only_what_it_reads)
{
    strcpy(fixture->game_state.level_info.model, "vicsek");
    fixture->game_state.rules = (RuleRanges){.has_weights = true, .has_noise = true, .noise = 90};
    run_for(0.1F);
    hud.rules_panel.is_editable = true;
    const Preferences preferences = preferences_default();
    hud_draw(&canvas, &hud, &context, &preferences, &(InputState){0});
    assert_string_equal(press_on_sliders(KEY_RIGHT, still).assignment, "motion.noise=99");
    press_on_sliders(KEY_DOWN, still);
    assert_contains(press_on_sliders(KEY_RIGHT, still).assignment, "alignment.radius");
}

static bool saves_after(Vec2 pressed_at, Vec2 released_at)
{
    const RuleRanges rules = {0};
    const InputState press = {.held[MOUSE_LEFT] = true, .stroke = MOUSE_LEFT, .cursor = pressed_at};
    assert_false(rules_panel_input(&hud.rules_panel, &canvas, &rules, &press).saves);
    const InputState release = {.is_released = true, .cursor = released_at};
    return rules_panel_input(&hud.rules_panel, &canvas, &rules, &release).saves;
}

TEST(the_rules_are_saved_by_a_press_and_a_release_both_on_the_button)
{
    open_sliders(false);
    const Vec2 on = {350, 290};
    const Vec2 off = {600, 290};
    assert_true(saves_after(on, on));
    assert_false(saves_after(on, off) || saves_after(off, on));
}

static void press_and_advance(ReplayControls *controls, Button button, float dt)
{
    const Bindings bindings = bindings_default();
    replay_controls_input(controls, &canvas, &bindings,
                          &(InputState){.stroke = button, .cursor = {504, 640}});
    replay_controls_advance(controls, dt);
}

TEST(a_replay_pauses_changes_speed_and_seeks)
{
    const struct {
        Button button;
        double at;
    } steps[] = {
        {BUTTON_NONE, 1}, {KEY_SPACE, 1}, {KEY_E, 6},      {KEY_SPACE, 7},
        {KEY_R, 9},       {KEY_Q, 2},     {KEY_F, 3},      {KEY_F, 3.5},
        {MOUSE_LEFT, 4},  {KEY_E, 7},     {KEY_PERIOD, 8}, {KEY_SPACE, 0.5},
    };
    ReplayControls controls = {.length = 8};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        controls.length = i < 8 ? 20 : 8;
        press_and_advance(&controls, steps[i].button, 1);
        assert_near(controls.at, steps[i].at, 1e-6);
    }
}

/* Everything at once, with the longest names, on any window. */
TEST(a_crowded_hud_stays_finite_on_any_screen)
{
    const Vec2 screens[] = {{1, 1}, {16, 2000}, {320, 180}, {3840, 2160}};
    const Preferences preferences = preferences_default();
    GameState *game = &fixture->game_state;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        scene_fixture_add_excavator(fixture, id, DRIVER_AWAY, (Vec2){(float)id - 14, 0});
        scene_fixture_add_sheep(fixture, (Vec2){(float)id - 14, 0}, (Vec2){2, 0}, TRIBE_NONE);
        memset(game->players[id].name, 'W', PLAYER_NAME_SIZE - 1);
        memset(game->chat[game->chat_count++ % GAME_STATE_CHAT_LINES].chat.text, 'W',
               CHAT_SIZE - 1);
    }
    game->rules = (RuleRanges){360, {0, 1e-9F, 14, 1e4F, 1e9F}, .follows_pointer = false};
    hud = (Hud){.chat.is_open = true, .shows_rules = true, .podium.count = BEST_TIMES_KEPT};
    for (int i = 0; i < 3 * COUNT_OF(screens); i++) {
        game->round.outcome = (Outcome)(i % 3);
        game->level_info.mode = (GameMode)(i / 2 % 3);
        camera = camera_perspective((vec3s){{-14, 0, 8}}, (vec3s){{0, 0, 4}}, screens[i / 3]);
        run_for(1);
        canvas_begin(&canvas, screens[i / 3]);
        hud_draw(&canvas, &hud, &context, &preferences, &(InputState){.is_on_pad = i % 2});
        assert_true(canvas.count > 0);
        for (int v = 0; v < canvas.count; v++) {
            assert_between(vec2_length(canvas.vertices[v].pixel), 0, 1e5);
        }
    }
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, start_game, end_game)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_clock_reads_right_through_a_wrap_of_the_tick),
        CASE(the_team_with_the_greater_fraction_home_wins),
        CASE(the_scoreboard_ranks_drivers_and_leaves_out_parked_excavators),
        CASE(a_pointer_is_always_on_the_screen_and_on_the_side_to_turn_to),
        CASE(the_flock_direction_is_that_of_the_nearest_group_of_your_tribe),
        CASE(the_last_strays_are_pointed_out_even_when_known_only_as_density),
        CASE(the_flock_has_a_pin_while_most_of_it_is_off_the_screen),
        CASE(the_first_person_is_yellow_however_many_bots_came_first),
        CASE(a_sheeps_rules_are_drawn_at_their_radii_and_within_its_view),
        CASE(chat_sends_on_enter_only_if_there_is_something_to_say),
        CASE(a_low_screen_shows_several_lines_of_chat_and_the_longest),
        CASE(the_sliders_work_by_keys_and_by_a_pad_which_then_do_not_drive),
        CASE(a_finger_steps_through_the_sliders_and_drags_one),
        CASE(the_vicsek_model_opens_on_its_noise_and_lists_only_what_it_reads),
        CASE(the_rules_are_saved_by_a_press_and_a_release_both_on_the_button),
        CASE(a_replay_pauses_changes_speed_and_seeks),
        CASE(a_crowded_hud_stays_finite_on_any_screen),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}
