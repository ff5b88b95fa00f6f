/* A press acts only on what the player saw, and aimed at. */
#include "input/touch.h"
#include "support/menu_fixture.h"

enum { TITLE_HOST = 2, TITLE_SETTINGS = 6, VOLUME = 0, MUTE, FIRST_TILE = 3 };

static void show(Page *page)
{
    menu_open(&menu, page);
    settle();
}

static void assert_unchanged(void)
{
    const Preferences defaults = preferences_default();
    assert_true(preferences_equal(&preferences, &defaults));
}

static void press_at(Vec2 place)
{
    point_at(&input, place);
    press(&input, MOUSE_LEFT);
    run_for(0.05);
}

static MenuAction release_at(Vec2 place)
{
    point_at(&input, place);
    release(&input, MOUSE_LEFT);
    return run_for(0.05);
}

static MenuAction quick_click(Vec2 place)
{
    press_at(place);
    return request.action == MENU_NONE ? release_at(place) : request.action;
}

static MenuAction quick_tap(Button button)
{
    tap(&input, button);
    return run_for(0.1);
}

TEST(a_button_acts_on_the_release_and_only_if_it_took_the_press)
{
    press_at(place_of(0, 0.5F));
    assert_int_equal(request.action, MENU_NONE);
    assert_int_equal(release_at(place_of(0, 0.51F)), MENU_PLAY);
    press_at(place_of(0, 0.5F));
    assert_int_equal(release_at(place_of(-1, 0.5F)), MENU_NONE);
    press_at(place_of(0, -0.01F));
    assert_int_equal(release_at(place_of(0, 0.01F)), MENU_NONE);
}

TEST(a_click_counts_where_it_was_made_however_slow_the_frames_are)
{
    point_at(&input, place_of(0, 0.5F));
    press(&input, MOUSE_LEFT);
    run_for(0);
    release(&input, MOUSE_LEFT);
    point_at(&input, (Vec2){1000, 10});
    tap(&input, MOUSE_LEFT);
    assert_int_equal(run_for(0), MENU_PLAY);
}

TEST(a_swipe_opens_no_farm_and_moves_no_slider)
{
    show(page_game);
    press_at(place_of(FIRST_TILE + 1, 0.2F));
    release_at(place_of(FIRST_TILE + 1, 0.8F));
    press_at(place_of(FIRST_TILE + 1, 0.2F));
    point_at(&input, place_of(FIRST_TILE + 2, 0.5F));
    run_for(0.05);
    release_at(place_of(FIRST_TILE + 1, 0.2F));
    assert_true(menu_is_at(&menu, page_game));

    show(page_settings);
    press_at(place_of(VOLUME, 0.45F));
    release_at(place_of(MUTE, 0.46F));
    assert_unchanged();
    press_at(place_of(VOLUME, 0.7F));
    point_at(&input, place_of(VOLUME, 0.5F));
    run_for(0.05);
    assert_between(preferences.volume, 15, 40);
    release_at(place_of(MUTE, 0));
    assert_int_equal(preferences.volume, 0);
    assert_false(preferences.is_muted);
}

TEST(the_second_half_of_a_double_click_presses_nothing_on_the_next_page)
{
    pixels = (Vec2){800, 500};
    settle();
    const Vec2 settings = place_of(TITLE_SETTINGS, 0.9F);
    quick_click(settings);
    quick_click(settings);
    assert_true(menu_is_at(&menu, page_settings));
    assert_unchanged();
    quick_click(place_of(MUTE, 0.9F)); /* but a quick player is not held up */
    assert_true(preferences.is_muted);

    menu_open(&menu, page_waiting);
    run_for(0.05);
    assert_int_equal(quick_click(place_of(0, 0.5F)), MENU_NONE);
    assert_int_equal(click(0, 0.5F), MENU_LEAVE);
}

TEST(a_press_is_dropped_if_the_screen_turns_or_the_finger_is_taken_away)
{
    show(page_settings);
    const Vec2 mute = place_of(MUTE, 0.7F);
    press_at(mute);
    pixels.x += 8;
    release_at(mute);
    settle();
    press_at(mute);
    input_state_push(&input, (InputEvent){.kind = INPUT_FOCUS_LOST});
    release_at(mute);
    assert_unchanged();

    Touch touch = {.size = pixels, .scale = 1};
    touch_press(&touch, &input, 1, mute);
    touch_press(&touch, &input, 2, place_of(VOLUME, 0.1F));
    touch_release(&touch, &input, 1);
    touch_release(&touch, &input, 2);
    settle();
    assert_unchanged();
    touch_press(&touch, &input, 1, mute);
    touch_cancel(&touch, &input, 1);
    settle();
    assert_unchanged();
}

TEST(a_horn_that_is_hammered_or_held_presses_nothing_in_the_results)
{
    SceneFixture *fixture = scene_fixture_create(16);
    scene_fixture_update(fixture, 0);
    const HudContext context = {.scene = &fixture->scene};
    const Podium podium = {.medal = MEDAL_NONE};
    const Button horns[] = {KEY_SPACE, PAD_A, MOUSE_LEFT};
    for (int i = 0; i < COUNT_OF(horns); i++) {
        menu_close(&menu);
        page_results_open(&menu, (RoundResults){&context, &podium, true});
        run_for(0);
        point_at(&input, place_of(0, 0.5F));
        for (int taps = 0; taps < 30; taps++) {
            assert_int_equal(quick_tap(horns[i]), MENU_NONE);
        }
        assert_int_equal(TAP(horns[i]), MENU_AGAIN);
    }
    menu_close(&menu);
    page_results_open(&menu, (RoundResults){&context, &podium, true});
    press_at(place_of(0, 0.5F));
    run_for(3);
    assert_int_equal(release_at(place_of(0, 0.5F)), MENU_NONE);
    scene_fixture_destroy(fixture);
}

TEST(keys_that_were_driving_neither_move_the_focus_nor_answer_a_question)
{
    page_question_open(&menu, &(Question){"Well?", "Yes", .action = MENU_QUIT});
    for (int i = 0; i < 10; i++) {
        assert_int_equal(quick_tap(i % 2 ? KEY_SPACE : KEY_D), MENU_NONE);
    }
    settle();
    input_state_push(&input, (InputEvent){INPUT_REPEAT, .button = PAD_STICK_RIGHT});
    settle();
    assert_true(menu_is_at(&menu, page_question));
    assert_int_equal(menu.widgets.focus, 0);

    page_ended_open(&menu, &(Error){.text = "gone"}, true);
    run_for(0.7);
    quick_tap(KEY_ESCAPE);
    assert_true(menu_is_at(&menu, page_ended));
}

TEST(enter_pressed_twice_presses_one_control)
{
    menu_focus(&menu, TITLE_HOST);
    settle();
    quick_tap(KEY_ENTER);
    quick_tap(KEY_ENTER);
    assert_true(menu_is_at(&menu, page_host));
    show(page_keys);
    quick_tap(KEY_ENTER);
    quick_tap(KEY_ENTER);
    assert_unchanged();
    assert_true(page_keys_is_listening(&menu));

    menu_open(&menu, page_waiting);
    assert_int_equal(quick_tap(KEY_ENTER), MENU_NONE);
    assert_int_equal(quick_tap(KEY_ESCAPE), MENU_LEAVE);
    assert_int_equal(TAP(KEY_ENTER), MENU_LEAVE);
}

/* Of 300 replays, on a low screen. */
static void show_long_list(void)
{
    static char names[300][REPLAY_NAME_SIZE];
    for (int i = 0; i < COUNT_OF(names); i++) {
        snprintf(names[i], sizeof *names, "%d", i);
    }
    view.replays = (ReplayList){names, .count = COUNT_OF(names)};
    pixels = (Vec2){844, 300};
    canvas.min_scale = 0.85F;
    show(page_replays);
}

TEST(a_list_follows_the_wheel_and_the_focus)
{
    show_long_list();
    const Vec2 first = place_of(0, 0.5F);
    point_at(&input, first);
    input_state_push(&input, (InputEvent){INPUT_WHEEL, .position = {0, -20}});
    run_for(0);
    assert_int_equal(quick_click(first), MENU_REPLAY);
    assert_contains(request.text, "/20.mrec");
    for (int i = 0; i < 12; i++) {
        quick_tap(KEY_DOWN);
    }
    assert_int_equal(TAP(KEY_ENTER), MENU_REPLAY);
    assert_contains(request.text, "/32.mrec");

    const float offset = menu.widgets.scroll.offset;
    show(page_waiting);
    menu_back(&menu);
    assert_int_equal(TAP(KEY_ENTER), MENU_REPLAY);
    assert_contains(request.text, "/32.mrec");
    assert_near(menu.widgets.scroll.offset, offset, 0);
}

TEST(a_list_runs_on_after_a_swipe_and_the_tap_that_stops_it_presses_nothing)
{
    show_long_list();
    const Vec2 from = place_of(2, 0.5F);
    const Vec2 to = {from.x, from.y - 85};
    press_at(from);
    assert_int_equal(release_at(to), MENU_NONE);
    assert_true(menu.widgets.scroll.offset > 110); /* the finger moved by 100 units */
    assert_int_equal(quick_click(to), MENU_NONE);
    assert_int_equal(quick_click(to), MENU_REPLAY);
    for (int i = 0; i < canvas.count; i++) {
        assert_between(canvas.vertices[i].pixel.y, 0, pixels.y);
    }
}

TEST(nobody_is_kicked_in_place_of_a_player_who_has_just_left)
{
    static HostStatus host;
    const Roster four = {
        {{1, .name = "Ann"}, {2, .name = "Bob"}, {3, .name = "Cy"}, {4, .name = "Di"}}, 4};
    const Roster three = {{four.entries[0], four.entries[2], four.entries[3]}, 3};
    enum { SECOND_PLAYER = -4 };
    static GameState game = {.room.owner = 1};
    view.host = &host;
    view.game = &game;
    view.own_id = 1;
    host.roster = four;
    show(page_lobby);
    const Vec2 bob = place_of(SECOND_PLAYER, 0.5F);
    press_at(bob);
    host.roster = three;
    release_at(bob);
    quick_click(bob);
    assert_true(menu_is_at(&menu, page_lobby));

    host.roster = four;
    settle();
    menu_focus(&menu, menu.widgets.count + SECOND_PLAYER + 1);
    settle();
    host.roster = three;
    TAP(KEY_ENTER);
    host.roster.entries[1] = three.entries[2];
    host.roster.count = 2;
    assert_int_equal(TAP(KEY_UP, KEY_ENTER), MENU_COMMAND);
    assert_string_equal(request.command.text, "Cy");
    host.roster.entries[1] = four.entries[1];
    quick_tap(KEY_ENTER);
    assert_true(menu_is_at(&menu, page_lobby));
}

TEST(a_server_that_appears_under_the_pointer_is_not_joined)
{
    view.servers.items[0].address = address_from_ipv4(IPV4_LOOPBACK, 5);
    view.servers.count = 1;
    show(page_join);
    const Vec2 first = place_of(-1, 0.5F);
    view.servers.items[0].address.port = 6;
    assert_int_equal(quick_click(first), MENU_NONE);
    assert_int_equal(click(-1, 0.5F), MENU_JOIN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_button_acts_on_the_release_and_only_if_it_took_the_press),
        CASE(a_click_counts_where_it_was_made_however_slow_the_frames_are),
        CASE(a_swipe_opens_no_farm_and_moves_no_slider),
        CASE(the_second_half_of_a_double_click_presses_nothing_on_the_next_page),
        CASE(a_press_is_dropped_if_the_screen_turns_or_the_finger_is_taken_away),
        CASE(a_horn_that_is_hammered_or_held_presses_nothing_in_the_results),
        CASE(keys_that_were_driving_neither_move_the_focus_nor_answer_a_question),
        CASE(enter_pressed_twice_presses_one_control),
        CASE(a_list_follows_the_wheel_and_the_focus),
        CASE(a_list_runs_on_after_a_swipe_and_the_tap_that_stops_it_presses_nothing),
        CASE(nobody_is_kicked_in_place_of_a_player_who_has_just_left),
        CASE(a_server_that_appears_under_the_pointer_is_not_joined),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}
