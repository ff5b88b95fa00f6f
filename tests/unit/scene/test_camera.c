/* The lens, and the rig that moves it. */
#include "base/random.h"
#include "scene/camera_collision.h"
#include "scene/camera_controller.h"
#include "support/testing.h"

static const Vec2 screen = {1280, 720};
static const RigMove still = {0};

static Vec2 somewhere(Random *dice, Box box)
{
    const float x = random_between(dice, box.low.x, box.high.x);
    return (Vec2){x, random_between(dice, box.low.y, box.high.y)};
}

static Vec2 pixel_of(const Lens *lens, Vec2 ground)
{
    Vec2 pixel;
    assert_true(lens_project(lens, lens_point(ground, 0), &pixel));
    return pixel;
}

static void run(Rig *rig, const Excavator *subject, const Map *map, float seconds, int rate)
{
    for (int frame = 0; frame < lrintf(seconds * (float)rate); frame++) {
        rig_update(rig, &still, subject, map, 1 / (float)rate);
    }
}

TEST(a_picked_pixel_projects_back_to_itself_anywhere_on_the_largest_field)
{
    const Map map = {.size = {MAP_MAX_SIZE, MAP_MAX_SIZE}};
    Random dice = {1};
    for (int i = 0; i < 4000; i++) {
        Rig rig = rig_make(i % 2 ? CAMERA_CHASE : CAMERA_OVERHEAD, &map, 1);
        rig.target = rig.centre = somewhere(&dice, map_field(&map));
        rig.heading = random_between(&dice, -PI, PI);
        rig.span = random_between(&dice, 10, 2000);
        const Lens lens = rig_lens(&rig, &map, screen);
        const Vec2 pixel = somewhere(&dice, (Box){{0, screen.y / 3}, screen});
        Vec2 ground;
        assert_true(lens_pick(&lens, pixel, &ground));
        assert_between(vec2_distance(pixel_of(&lens, ground), pixel), 0, 1);
        assert_true(lens_sees(&lens, lens_point(ground, 0), 0.05F));
    }
}

TEST(the_sky_cannot_be_picked_and_what_is_behind_is_not_seen)
{
    const Lens lens = lens_perspective((vec3s){{0, 0, 5}}, (vec3s){{20, 0, 5}}, screen);
    Vec2 found;
    assert_false(lens_pick(&lens, (Vec2){640, 350}, &found));
    assert_true(lens_pick(&lens, (Vec2){640, 370}, &found));
    assert_false(lens_project(&lens, (vec3s){{-10, 0, 5}}, &found));
    assert_false(lens_sees(&lens, (vec3s){{-10, 0, 5}}, 2));
    assert_between(pixel_of(&lens, (Vec2){20, 3}).x, 0, 600);
}

TEST(overhead_has_north_up_and_east_to_the_right)
{
    const Lens lens = lens_overhead((Vec2){100, 50}, 72, screen);
    assert_near(pixel_of(&lens, (Vec2){110, 55}).x, 740, 0.01);
    assert_near(pixel_of(&lens, (Vec2){110, 55}).y, 310, 0.01);
    assert_near(lens_scale(&lens, (Vec2){0, 0}), 10, 1e-4);
}

TEST(overhead_starts_with_the_whole_field_in_view)
{
    const Vec2 sizes[] = {{120, 80}, {340, 20}, {30, 300}, {2, 2}};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const Map map = {.size = sizes[i]};
        Rig rig = rig_make(CAMERA_OVERHEAD, &map, screen.x / screen.y);
        run(&rig, &(Excavator){.position = map_field(&map).low}, &map, 1, 30);
        const Lens lens = rig_lens(&rig, &map, screen);
        assert_true(lens_sees(&lens, lens_point(map_field(&map).low, 0), 0));
        assert_true(lens_sees(&lens, lens_point(map_field(&map).high, 0), 0));
    }
}

TEST(an_overhead_zoom_keeps_the_ground_under_the_cursor_and_a_drag_carries_it)
{
    const Map map = {.size = {200, 200}};
    const Vec2 cursor = {820, 288};
    Rig rig = rig_make(CAMERA_OVERHEAD, &map, 1);
    Lens lens = rig_lens(&rig, &map, screen);
    Vec2 ground;
    assert_true(lens_pick(&lens, cursor, &ground));

    rig_update(&rig, &(RigMove){.zoom = 5, .cursor = {0.25F, -0.1F}}, NULL, &map, 0.02F);
    assert_between(rig.span, 10, rig.whole_span * 0.6);
    lens = rig_lens(&rig, &map, screen);
    assert_between(vec2_distance(pixel_of(&lens, ground), cursor), 0, 0.1);

    rig_update(&rig, &(RigMove){.drag = {0.1F, 0.05F}}, NULL, &map, 0.02F);
    lens = rig_lens(&rig, &map, screen);
    assert_between(vec2_distance(pixel_of(&lens, ground), (Vec2){892, 324}), 0, 0.1);
}

TEST(the_chase_settles_behind_its_machine_alike_at_any_frame_rate)
{
    const Map map = {.size = {200, 200}};
    const Excavator moved = {.position = {10, 5}, .heading = PI / 2};
    Rig rigs[2];
    for (int i = 0; i < 2; i++) {
        rigs[i] = rig_make(CAMERA_CHASE, &map, 1);
        run(&rigs[i], &(Excavator){0}, &map, 0.1F, 20);
        run(&rigs[i], &moved, &map, 0.25F, i ? 240 : 20);
    }
    assert_between(rigs[0].heading, 0.3, PI / 2 - 0.3);
    assert_near(rigs[0].heading, rigs[1].heading, 1e-3);
    assert_near(rigs[0].target.x, rigs[1].target.x, 1e-3);

    run(&rigs[0], &moved, &map, 5, 20);
    const Lens lens = rig_lens(&rigs[0], &map, screen);
    assert_near(lens.eye.x, 10, 0.01);
    assert_between(lens.eye.y, -15, -3);
}

TEST(the_chase_rises_over_scenery_without_a_jump_and_keeps_its_machine_in_view)
{
    Random dice = {2};
    Map map = {.size = {90, 90}, .house_count = 1, .houses = {{{20, 0}, 9, 0, TRIBE_NONE}}};
    for (int i = 0; i < 25; i++) {
        map_add_circle(&map, somewhere(&dice, map_field(&map)), random_between(&dice, 0.3F, 3.5F));
    }
    Rig rig = rig_make(CAMERA_CHASE, &map, 1);
    rig.pitch = 0.12F;
    rig.distance = rig.wanted_distance = 7;
    vec3s last = {0};
    float highest = 0;
    for (int frame = 0; frame < 12000; frame++) {
        const float turn = (float)frame * 0.002F;
        const Excavator machine = {.position = vec2_scale(vec2_from_angle(turn), 5 + 1.65F * turn),
                                   .heading = turn * 3};
        rig_update(&rig, &still, &machine, &map, 1.0F / 60);
        const Lens lens = rig_lens(&rig, &map, screen);
        assert_between(lens.eye.z - skyline_height(&map, lens.centre), 1.4, 10);
        assert_between(frame ? glms_vec3_distance(lens.eye, last) : 0, 0, 0.3);
        assert_true(lens_sees(&lens, lens_point(machine.position, 1), 0));
        last = lens.eye;
        highest = max_float(highest, lens.eye.z);
    }
    assert_between(highest, 10, 20);
    map_free(&map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_picked_pixel_projects_back_to_itself_anywhere_on_the_largest_field),
        cmocka_unit_test(the_sky_cannot_be_picked_and_what_is_behind_is_not_seen),
        cmocka_unit_test(overhead_has_north_up_and_east_to_the_right),
        cmocka_unit_test(overhead_starts_with_the_whole_field_in_view),
        cmocka_unit_test(an_overhead_zoom_keeps_the_ground_under_the_cursor_and_a_drag_carries_it),
        cmocka_unit_test(the_chase_settles_behind_its_machine_alike_at_any_frame_rate),
        cmocka_unit_test(the_chase_rises_over_scenery_without_a_jump_and_keeps_its_machine_in_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
