/* Making, keeping and sharing a farm, as a player does it. */
#include "base/random.h"
#include "editor/editor.h"
#include "os/file.h"
#include "support/app_harness.h"

static InputState *const input = &harness.window.input;

static const Scenario *farm(void)
{
    return &harness.menu->editor->draft.farm;
}

static void drag(Vec2 from, Vec2 to)
{
    harness_wait(0.6F);
    point_at(input, from);
    press(input, MOUSE_LEFT);
    harness_wait(0.02F);
    point_at(input, to);
    release(input, MOUSE_LEFT);
    harness_wait(0.1F);
}

/* On the harness's 800 by 500 pixels, the field's middle is near (425, 263). */
static void make_farm(void)
{
    harness_click("Make a farm");
    harness_click("New farm");
    drag((Vec2){440, 50}, (Vec2){440, 480});
    assert_true(harness_shows("no way"));
    harness_click("Gate");
    drag((Vec2){441, 260}, (Vec2){441, 260});
    assert_false(harness_shows("no way"));
    harness_click("Pond");
    drag((Vec2){550, 400}, (Vec2){550, 400});
    assert_int_equal(farm()->object_count, 6);
}

static void await_round(void)
{
    HARNESS_UNTIL(app_shows_hud(harness.app));
    harness_wait(0.5F);
}

TEST(a_farm_is_played_from_the_editor_and_outlasts_a_reload)
{
    make_farm();
    harness_click("Play");
    await_round();
    assert_int_equal(app_match(harness.app)->view->scene.game_state->level_info.map.obstacle_count,
                     3);
    harness_tap(KEY_ESCAPE);
    HARNESS_UNTIL(harness_is_at(page_editor));
    harness_click("Undo");
    assert_int_equal(farm()->object_count, 5);
    harness_click("Medals");
    HARNESS_UNTIL(harness_shows("Gold is now"));
    drag((Vec2){550, 400}, (Vec2){550, 400});
    assert_true(harness_shows("cleared the medal") && farm()->listing.medal_times[MEDAL_GOLD] == 0);
    harness_click("Undo");
    harness_reload();
    harness_click("Make a farm");
    harness_click("My farm");
    assert_int_equal(farm()->object_count, 5);
    assert_true(farm()->listing.medal_times[MEDAL_GOLD] > 0);
}

TEST(a_link_is_played_kept_renamed_and_deleted)
{
    make_farm();
    harness_click("Copy link");
    assert_true(harness_shows("with no web address"));
    static char link[sizeof harness.clipboard + 32];
    snprintf(link, sizeof link, "https://hill/m/?name=Ann%s", harness.clipboard);
    assert_in_range(strlen(link), 100, 400);
    assert_int_equal(remove(harness_path("data/muster/scenarios/farm-1.ini").text), 0);

    app_open_farm(harness.app, link, false);
    await_round();
    harness_tap(KEY_ESCAPE);
    harness_click("Leave");
    harness_click("Copy link");
    assert_contains(harness.clipboard, "https://hill/m/#farm=");
    harness_click("Keep");
    harness_click("Rename");
    harness_wait(1);
    type(input, " too");
    harness_tap(KEY_ENTER);
    harness_click("Back");
    harness_click("My farm too");
    assert_int_equal(farm()->object_count, 6);
    harness_click("Delete");
    harness_click("Delete");
    harness_wait(0.1F);
    assert_true(harness_is_at(page_my_farms) && !harness_shows("My farm too"));

    link[strlen(link) - 9] = '\0';
    app_open_farm(harness.app, link, false);
    harness_wait(0.1F);
    assert_true(harness_shows("That link does not open") && harness_shows("cut short"));
}

TEST(the_owner_of_a_room_plays_their_own_farm_there)
{
    make_farm();
    harness.far_limits = (RoomLimits){4, 4, .seats = 2, .max_sheep = 300};
    harness.options.invite = "http://hill:24700/?room=new";
    harness_reload();
    HARNESS_UNTIL(harness_is_at(page_lobby) && harness_shows("you, "));
    const Session *guest = harness_add_guest("Bob", harness.menu->view->game->room.code);
    harness_click("Farm");
    harness_click("My farms (1)");
    harness_click("My farm");
    HARNESS_UNTIL(!strcmp(guest->game_state.level_info.title, "My farm"));
    assert_int_equal(guest->game_state.level_info.map.obstacle_count, 3);
}

TEST(files_with_one_title_are_told_apart)
{
    harness_write("data/muster/scenarios/a.ini", "[scenario]\ntitle = Tuned\n[flock]\n");
    harness_write("data/muster/scenarios/b.ini", "[scenario]\ntitle = Tuned\n[flock]\n");
    harness_click("Make a farm");
    harness_click("(2) Tuned");
    assert_contains(harness.menu->editor->source, "b.ini");
}

TEST(a_farm_that_cannot_be_saved_says_so_and_still_plays)
{
    harness_write("data/muster/scenarios", "not a folder");
    harness_click("Make a farm");
    harness_click("New farm");
    drag((Vec2){440, 150}, (Vec2){440, 300});
    assert_true(harness_shows("The farm was not saved"));
    harness_click("Play");
    await_round();
}

TEST(the_first_finger_of_a_pinch_leaves_no_mark)
{
    harness_click("Make a farm");
    harness_click("New farm");
    harness_wait(1);
    touch_press(&harness.touch, input, 1, (Vec2){500, 200});
    harness_wait(0.02F);
    touch_move(&harness.touch, input, 1, (Vec2){500, 240});
    harness_wait(0.02F);
    touch_press(&harness.touch, input, 2, (Vec2){600, 300});
    touch_move(&harness.touch, input, 2, (Vec2){700, 400});
    touch_release(&harness.touch, input, 1);
    touch_release(&harness.touch, input, 2);
    harness_wait(0.1F);
    assert_true(harness.menu->editor->pointer.zoom > 1.5F);
    assert_int_equal(farm()->object_count, 3);
}

/* Whenever no button is down, what is on the screen is what is in the file. */
TEST(clumsy_hands_lose_nothing)
{
    static const Button keys[] = {KEY_Z, KEY_Y, KEY_DELETE, KEY_ESCAPE, KEY_TAB, MOUSE_RIGHT};
    Random rng = {1};
    make_farm();
    for (int i = 0; i < 1500; i++) {
        const int kind = random_below(&rng, 10);
        const float x = random_between(&rng, -20, 820);
        const Vec2 tool = {25, random_between(&rng, 50, 410)};
        if (kind < 4) {
            point_at(input, kind == 0 ? tool : (Vec2){x, random_between(&rng, 50, 520)});
        } else if (kind < 9) {
            (kind < 6 ? press : kind < 8 ? release : tap)(input, MOUSE_LEFT);
        } else {
            tap(input, keys[random_below(&rng, COUNT_OF(keys))]);
        }
        harness_wait(0.1F);
        if (!harness_is_at(page_editor)) {
            release(input, MOUSE_LEFT);
            app_open_farm(harness.app, harness_path("data/muster/scenarios/farm-1.ini").text,
                          false);
        } else if (!input->held[MOUSE_LEFT]) {
            char *shown = scenario_to_text(farm(), FORM_SHORT);
            char *saved = file_read(harness.menu->editor->draft.path.text, 1 << 20, &(size_t){0},
                                    &(Error){0});
            assert_contains(saved, shown);
            free(shown);
            free(saved);
        }
    }
    assert_true(farm()->object_count > 10);
}

#define CASE(test) cmocka_unit_test_setup_teardown(test, harness_open, harness_close)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_farm_is_played_from_the_editor_and_outlasts_a_reload),
        CASE(a_link_is_played_kept_renamed_and_deleted),
        CASE(the_owner_of_a_room_plays_their_own_farm_there),
        CASE(files_with_one_title_are_told_apart),
        CASE(a_farm_that_cannot_be_saved_says_so_and_still_plays),
        CASE(the_first_finger_of_a_pinch_leaves_no_mark),
        CASE(clumsy_hands_lose_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
