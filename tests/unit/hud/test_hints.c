/* Which hints a player is shown, and in what words. */
#include "hud/hud.h"
#include "support/scene_fixture.h"
#include "support/testing.h"

static const Vec2 screen = {1280, 720};

static SceneFixture *fixture;
static Canvas canvas;
static Camera camera;
static HudContext context;
static Hud hud;
static Preferences preferences;
static InputState input;
static bool is_in_menu;
static char last[200];   /* the hint in the latest frame that had one */
static char shown[4000]; /* each that came up, in order */

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(text_draw_paragraph) __wrap_text_draw_paragraph;

void __wrap_text_draw_paragraph(Canvas *to, Vec2 at, TextStyle style, const char *text)
{
    (void)at, (void)style;
    if (to->opacity == 0 || strcmp(last, text) != 0) {
        snprintf(last, sizeof last, "%s", text);
        snprintf(shown + strlen(shown), sizeof shown - strlen(shown), "%s\n", text);
    }
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void start_match(void)
{
    hud = (Hud){.hints.learnt = preferences.learnt};
    *last = *shown = '\0';
}

static int start_game(void **state)
{
    (void)state;
    fixture = scene_fixture_create(9);
    camera = camera_perspective((vec3s){{-18, 0, 14}}, (vec3s){{14, 0, 0}}, screen);
    context = (HudContext){.scene = &fixture->scene, .camera = &camera};
    preferences = preferences_default();
    input = (InputState){.touch_scale = 1};
    start_match();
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
    for (int frame = 0; (float)frame < 10 * seconds; frame++) {
        scene_fixture_update(fixture, 0.1F);
        hud_update(&hud, &context, 0.1F);
        canvas_begin(&canvas, screen);
        if (!is_in_menu) {
            hud_draw(&canvas, &hud, &context, &preferences, &input);
        }
    }
}

static void add_sheep(int count, Vec2 centre, float speed)
{
    for (int i = 0; i < count; i++) {
        scene_fixture_add_sheep(fixture, vec2_mul_add(centre, 2, vec2_from_angle((float)i)),
                                (Vec2){speed, 0}, TRIBE_NONE);
    }
}

static void drive(void)
{
    fixture->view.excavators[0].left_track = 5;
}

static int times_shown(const char *text)
{
    int count = 0;
    for (const char *at = shown; (at = strstr(at, text)); at++) {
        count++;
    }
    return count;
}

TEST(each_hint_of_a_drive_comes_once_and_not_in_the_next_match)
{
    fixture->game_state.rules.has_bucket = true;
    fixture->view.excavators[0].boom = 1;
    add_sheep(9, (Vec2){11, 0}, 2);
    run_for(20);
    assert_string_equal(shown, "Drive towards the sheep\n");
    drive();
    run_for(100);
    assert_string_equal(shown, "Drive towards the sheep\n"
                               "They run from you: keep them between you and the house\n"
                               "Keep back, and weave from side to side behind the flock\n"
                               "The arrow shows which way the flock is heading\n"
                               "Press Space to sound the horn, and get them moving\n");
    start_match();
    run_for(100);
    assert_string_equal(shown, "");
    fixture->scene.ghost.is_present = true;
    run_for(100);
    assert_string_equal(shown, "The pale excavator is your best run: race it\n");
}

TEST(a_hint_behind_a_menu_is_not_taken_for_read)
{
    add_sheep(9, (Vec2){20, 0}, 0);
    drive();
    is_in_menu = true;
    run_for(60);
    is_in_menu = false;
    run_for(5);
    assert_int_equal(times_shown("They run from you"), 1);
}

TEST(driving_into_the_flock_brings_one_warning)
{
    add_sheep(9, (Vec2){30, 0}, 0);
    for (int visit = 0; visit < 2; visit++) {
        context.focus = (Vec2){15, 0};
        run_for(5);
        assert_int_equal(times_shown("Too close"), visit);
        context.focus = (Vec2){28, 0};
        run_for(2);
        assert_int_equal(times_shown("Too close"), 1);
    }
}

TEST(nearly_there_waits_until_it_is)
{
    add_sheep(2, (Vec2){0, 70}, 0);
    fixture->game_state.round.home[TRIBE_NONE] = 1;
    drive();
    run_for(40);
    assert_int_equal(times_shown("Nearly there"), 0);
    fixture->game_state.round.home[TRIBE_NONE] = 7;
    run_for(5);
    assert_int_equal(times_shown("Nearly there"), 1);
}

TEST(whoever_sounds_the_horn_is_not_taught_it)
{
    add_sheep(9, (Vec2){9, 0}, 0);
    drive();
    fixture->view.excavators[0].horn = 9;
    run_for(1);
    fixture->view.excavators[0].horn = 0;
    run_for(60);
    assert_int_equal(times_shown("horn"), 0);
    assert_int_equal(times_shown("Hold Q or E to swing"), 1);
}

TEST(the_bucket_is_taught_in_the_words_of_the_device)
{
    const char *const words[][3] = {{"Hold F until", "Hold R to raise", "Hold F to lower"},
                                    {"Hold Down until", "Hold Up to raise", "left stick"},
                                    {"Hold Lower until", "Hold Raise to raise", "left thumb"}};
    fixture->game_state.rules = (RuleRanges){.has_bucket = true, .has_weights = true};
    add_sheep(1, (Vec2){12, 0}, 0);
    drive();
    for (int device = 0; device < COUNT_OF(words); device++) {
        *preferences.learnt = '\0';
        start_match();
        input.is_on_pad = device == 1;
        context.is_on_touch = device == 2;
        for (BucketState bucket = 0; bucket < BUCKET_STATE_COUNT; bucket++) {
            fixture->game_state.players[0].bucket = bucket;
            run_for(6);
        }
        for (int i = 0; i < COUNT_OF(words[device]); i++) {
            assert_contains(shown, words[device][i]);
        }
        assert_int_equal(times_shown("They run"), 0);
    }
}

TEST(the_lab_points_to_its_sliders_and_then_says_how_they_work)
{
    fixture->game_state.level_info.listing.group = GROUP_LAB;
    run_for(0.3F); /* before the server has said who owns the game */
    hud.rules_panel.is_editable = true;
    run_for(2);
    assert_contains(last, "Press F2");
    hud.shows_rules = true;
    run_for(2);
    assert_contains(last, "arrow keys");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, start_game, end_game)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(each_hint_of_a_drive_comes_once_and_not_in_the_next_match),
        CASE(a_hint_behind_a_menu_is_not_taken_for_read),
        CASE(driving_into_the_flock_brings_one_warning),
        CASE(nearly_there_waits_until_it_is),
        CASE(whoever_sounds_the_horn_is_not_taught_it),
        CASE(the_bucket_is_taught_in_the_words_of_the_device),
        CASE(the_lab_points_to_its_sliders_and_then_says_how_they_work),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}
