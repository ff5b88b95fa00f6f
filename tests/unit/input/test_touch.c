/* From fingers to the excavator's controls and the camera. */
#include "input/control_sampler.h"
#include "input/touch.h"
#include "support/testing.h"

static const Vec2 sizes[] = {{458, 823}, {823, 458}, {823, 340}, {376, 560}};

static InputState input;
static Touch touch;

static int hold_upright(void **state)
{
    (void)state;
    input = (InputState){0};
    touch = (Touch){sizes[0], .scale = 2, .has_controls = true};
    return 0;
}

static Controls frame(void)
{
    const Bindings bindings = bindings_default();
    ControlSampler sampler = {0};
    input.sticks = (Sticks){0};
    touch_update(&touch, &input);
    input_state_advance(&input, false);
    control_sampler_update(&sampler, &bindings, &input);
    return sampler.now;
}

static Vec2 centre_of(Button button)
{
    int index = 0;
    while (touch_button(index, touch.size).button != button) {
        index++;
    }
    return touch_button(index, touch.size).centre;
}

TEST(one_thumb_steers_while_the_other_works_the_buttons)
{
    touch_press(&touch, &input, 7, (Vec2){60, 700});
    touch_move(&touch, &input, 7, (Vec2){64, 600});
    touch_press(&touch, &input, 8, centre_of(TOUCH_RAISE));
    frame();
    Controls controls = frame();
    assert_int_equal(controls.drive, CONTROL_FULL);
    assert_int_equal(controls.steer, 0);
    assert_int_equal(controls.lift, CONTROL_FULL);

    touch_release(&touch, &input, 8);
    touch_press(&touch, &input, 8, centre_of(TOUCH_HORN));
    touch_move(&touch, &input, 7, (Vec2){0, 700});
    controls = frame();
    assert_true(controls.horn && controls.lift == 0 && controls.steer == CONTROL_FULL);

    touch_release(&touch, &input, 7);
    touch_release(&touch, &input, 8);
    controls = frame();
    assert_int_equal(controls.drive | controls.steer | controls.horn, 0);
}

TEST(one_finger_drags_and_two_pinch)
{
    touch_press(&touch, &input, 1, (Vec2){200, 300});
    frame();
    touch_move(&touch, &input, 1, (Vec2){230, 300});
    frame();
    assert_near(input.drag.x, 60, 0);

    touch_press(&touch, &input, 2, (Vec2){280, 300});
    touch_move(&touch, &input, 2, (Vec2){330, 300});
    frame();
    assert_near(input.wheel, 5, 1e-5);
    assert_near(vec2_length(input.drag), 0, 0);
}

TEST(in_a_menu_a_finger_clicks_even_where_the_controls_were)
{
    touch.has_controls = false;
    touch_press(&touch, &input, 1, centre_of(TOUCH_HORN));
    assert_false(frame().horn);
    assert_true(input_state_pressed(&input, MOUSE_LEFT));
    assert_near(input.cursor.y, 2 * centre_of(TOUCH_HORN).y, 0);
}

TEST(the_buttons_are_apart_and_on_every_phones_screen)
{
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
        for (int i = 0; i < TOUCH_BUTTONS; i++) {
            const TouchButton a = touch_button(i, sizes[s]);
            assert_true(box_contains(box_grow((Box){{0, 0}, sizes[s]}, -a.radius), a.centre));
            assert_between(2 * a.radius * 0.85F, 44, 100); /* CSS pixels */
            for (int j = 0; j < i; j++) {
                const TouchButton b = touch_button(j, sizes[s]);
                assert_true(vec2_distance(a.centre, b.centre) > a.radius + b.radius);
            }
        }
    }
}

#define CASE(name) cmocka_unit_test_setup(name, hold_upright)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(one_thumb_steers_while_the_other_works_the_buttons),
        CASE(one_finger_drags_and_two_pinch),
        CASE(in_a_menu_a_finger_clicks_even_where_the_controls_were),
        CASE(the_buttons_are_apart_and_on_every_phones_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
