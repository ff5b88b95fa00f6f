/* What the whole app shows of medals, the ghost and the farm of the day, and at what size. */
#include "support/app_harness.h"

static InputState *const input = &harness.window.input;

/* Its sheep walks home in about a second. */
static void open_stroll(void)
{
    harness_write("data/muster/scenarios/stroll.ini",
                  "[scenario]\ntitle = Stroll\nmodel = heading\ngroup = farm\n"
                  "gold = 0.1\nsilver = 50\nbronze = 90\ngold_2 = 7\nsilver_2 = 8\nbronze_2 = 9\n"
                  "[motion]\nspeed = 4\n"
                  "[flock one]\ncount = 1\nheading = 0\nposition = 0 0\nradius = 0.1\n"
                  "[house farm]\nposition = 7 0\nradius = 4\n[excavator far]\nposition = -9 0\n");
    harness_click("Choose a game");
    harness_scroll(-99);
    harness_click("Stroll");
}

TEST(a_card_gives_the_crews_times_or_says_that_there_is_no_medal)
{
    open_stroll();
    assert_true(harness_shows("0:50"));
    harness_click("Bots");
    assert_true(harness_shows("0:07") && !harness_shows("0:50"));
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app) && harness_shows("0:07"));
    harness_reload();
    open_stroll();
    harness_click("Bots");
    assert_true(harness_shows("No medal with over 1 bot") && !harness_shows("0:07"));
}

TEST(a_win_says_how_far_off_gold_it_was_and_leaves_a_ghost_despite_a_damaged_file)
{
    harness_write("data/muster/ghosts.txt", "1\tstroll\t\xff");
    open_stroll();
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    const Scene *scene = &app_match(harness.app)->view->scene;
    assert_false(scene->ghost.is_present);
    press(input, KEY_W);
    HARNESS_UNTIL(harness_shows("0:50")); /* gold has gone, so the HUD offers silver */
    HARNESS_UNTIL(harness_is_at(page_results));
    release(input, KEY_W);
    assert_int_equal(scene->arrivals.streak, 1);
    harness_click("Copy result");
    assert_true(harness_shows("Silver: ") && harness_shows(" s off gold") &&
                harness_shows("Copied"));
    assert_contains(harness.clipboard, "Muster stroll (custom): 1 sheep home in 0:0");
    assert_contains(harness.clipboard, " alone, silver.");

    harness_click("Retry");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    harness_wait(0.02F);
    scene = &app_match(harness.app)->view->scene;
    assert_true(scene->ghost.is_present);
    app_profile(harness.app)->preferences.shows_ghost = false;
    harness_wait(0.02F);
    assert_false(scene->ghost.is_present);
}

TEST(the_size_of_text_scales_the_menu)
{
    const float scale = harness.menu->widgets.canvas->scale;
    app_profile(harness.app)->preferences.text_size = TEXT_SIZE_LARGEST;
    harness_wait(0.02F);
    assert_near(harness.menu->widgets.canvas->scale / scale, 1.3, 1e-3);
}

TEST(an_old_gold_outlasts_five_faster_silvers)
{
    UserFile *file = &app_profile(harness.app)->best_times_file;
    BestTime time = {"daily-2024-10-04", .milliseconds = 150000, .medal = "gold"};
    for (int i = 0; i <= BEST_TIMES_KEPT + 1; i++) {
        assert_true(best_times_enter(file, &time, &(Podium){0}, &(Error){0}));
        time.milliseconds -= 1000;
        memcpy(time.medal, "silver", sizeof "silver");
    }
    assert_int_equal(best_times_daily(file, 20000).best.milliseconds, 150000);
}

TEST(only_a_farm_that_is_played_on_its_day_adds_to_the_streak)
{
    UserFile *file = &app_profile(harness.app)->best_times_file;
    /* Its day is 20000. It is played early, late, and then through midnight. */
    const Day days[][2] = {{19999, 19999}, {20001, 20001}, {20000, 20001}};
    for (int i = 0; i < 3; i++) {
        const BestTime time = best_times_mark_other_day(
            (BestTime){"daily-2024-10-04", .milliseconds = 1}, days[i][0], days[i][1]);
        assert_true(best_times_enter(file, &time, &(Podium){0}, &(Error){0}));
        assert_int_equal(best_times_daily(file, 20001).streak, i == 2);
    }
}

TEST(a_streak_lasts_until_a_whole_day_is_missed)
{
    harness_write("data/muster/best-times.ini",
                  "[time]\nscenario = daily-2024-09-28\nmilliseconds = 1\n"
                  "[time]\nscenario = daily-2024-09-29\nchanges = goal.weight=9\nmilliseconds = 1\n"
                  "[time]\nscenario = daily-2024-09-30\nmilliseconds = 1\n"
                  "[time]\nscenario = daily-2024-10-01\ndrivers = 9\nmilliseconds = 1\n"
                  "[time]\nscenario = daily-2024-10-01\nsheep = 40\ndrivers = 2\n"
                  "milliseconds = 151400\nmedal = bronze\n");
    harness.today = 19997; /* 1 October 2024 */
    harness_reload();
    harness_click("Copy");
    assert_string_equal(harness.clipboard, "Muster daily-2024-10-01: 40 sheep home in 2:31.4 by a "
                                           "crew of 2, bronze. 2-day streak.");
    harness.today++;
    harness_wait(0.5F);
    assert_true(harness_shows("2-day streak") && harness_shows("2024-10-02") &&
                !harness_shows("Cop"));
    harness.today++;
    harness_wait(0.5F);
    assert_true(harness_shows("Win to start a streak"));
    harness_click("Farm of the day");
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    assert_string_equal(app_match(harness.app)->local_world->scenario, "daily-2024-10-03");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, harness_open, harness_close)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_card_gives_the_crews_times_or_says_that_there_is_no_medal),
        CASE(a_win_says_how_far_off_gold_it_was_and_leaves_a_ghost_despite_a_damaged_file),
        CASE(the_size_of_text_scales_the_menu),
        CASE(an_old_gold_outlasts_five_faster_silvers),
        CASE(only_a_farm_that_is_played_on_its_day_adds_to_the_streak),
        CASE(a_streak_lasts_until_a_whole_day_is_missed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
