/* The camera and its controller. */
#include "base/random.h"
#include "scene/camera_collision.h"
#include "scene/camera_controller.h"
#include "support/testing.h"

static const Vec2 screen = {1280, 720};
static const CameraInput no_input = {0};

static Vec2 random_point(Random *rng, Box box)
{
    const float x = random_between(rng, box.low.x, box.high.x);
    return (Vec2){x, random_between(rng, box.low.y, box.high.y)};
}

static Vec2 pixel_of(const Camera *camera, Vec2 ground)
{
    Vec2 pixel;
    assert_true(camera_project(camera, camera_point(ground, 0), &pixel));
    return pixel;
}

static void run(CameraController *controller, const Excavator *subject, const Map *map,
                float seconds, int rate)
{
    for (int frame = 0; frame < lrintf(seconds * (float)rate); frame++) {
        camera_controller_update(controller, &no_input, subject, map, 1 / (float)rate);
    }
}

TEST(a_picked_pixel_projects_back_to_itself_anywhere_on_the_largest_field)
{
    const Map map = {.size = {MAP_MAX_SIZE, MAP_MAX_SIZE}};
    Random rng = {1};
    for (int i = 0; i < 4000; i++) {
        CameraController controller =
            camera_controller_make(i % 2 ? CAMERA_CHASE : CAMERA_OVERHEAD, &map, 1);
        controller.target = controller.centre = random_point(&rng, map_field(&map));
        controller.heading = random_between(&rng, -PI, PI);
        controller.span = random_between(&rng, 10, 2000);
        const Camera camera = camera_controller_camera(&controller, &map, screen);
        const Vec2 pixel = random_point(&rng, (Box){{0, screen.y / 3}, screen});
        Vec2 ground;
        assert_true(camera_pick(&camera, pixel, &ground));
        assert_between(vec2_distance(pixel_of(&camera, ground), pixel), 0, 1);
        assert_true(camera_sees(&camera, camera_point(ground, 0), 0.05F));
    }
}

TEST(the_sky_cannot_be_picked_and_what_is_behind_is_not_seen)
{
    const Camera camera = camera_perspective((vec3s){{0, 0, 5}}, (vec3s){{20, 0, 5}}, screen);
    Vec2 found;
    assert_false(camera_pick(&camera, (Vec2){640, 350}, &found));
    assert_true(camera_pick(&camera, (Vec2){640, 370}, &found));
    assert_false(camera_project(&camera, (vec3s){{-10, 0, 5}}, &found));
    assert_false(camera_sees(&camera, (vec3s){{-10, 0, 5}}, 2));
    assert_between(pixel_of(&camera, (Vec2){20, 3}).x, 0, 600);
}

TEST(overhead_has_north_up_and_east_to_the_right)
{
    const Camera camera = camera_overhead((Vec2){100, 50}, 72, screen);
    assert_near(pixel_of(&camera, (Vec2){110, 55}).x, 740, 0.01);
    assert_near(pixel_of(&camera, (Vec2){110, 55}).y, 310, 0.01);
    assert_near(camera_scale(&camera, (Vec2){0, 0}), 10, 1e-4);
}

TEST(overhead_starts_with_the_whole_field_in_view)
{
    const Vec2 sizes[] = {{120, 80}, {340, 20}, {30, 300}, {2, 2}};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const Map map = {.size = sizes[i]};
        CameraController controller =
            camera_controller_make(CAMERA_OVERHEAD, &map, screen.x / screen.y);
        run(&controller, &(Excavator){.position = map_field(&map).low}, &map, 1, 30);
        const Camera camera = camera_controller_camera(&controller, &map, screen);
        assert_true(camera_sees(&camera, camera_point(map_field(&map).low, 0), 0));
        assert_true(camera_sees(&camera, camera_point(map_field(&map).high, 0), 0));
    }
}

TEST(a_turned_screen_shows_what_one_that_started_that_way_up_does)
{
    const Map map = {.size = {120, 80}};
    const Excavator subject = {.position = map_field(&map).low};
    const float aspects[] = {844.0F / 390, 390.0F / 844};
    for (int i = 0; i < 2; i++) {
        CameraController turned = camera_controller_make(CAMERA_OVERHEAD, &map, aspects[i]);
        CameraController fresh = camera_controller_make(CAMERA_OVERHEAD, &map, aspects[!i]);
        camera_controller_set_aspect(&turned, &map, aspects[!i]);
        run(&turned, &subject, &map, 1, 30);
        run(&fresh, &subject, &map, 1, 30);
        assert_near(turned.span, fresh.span, 0.01);
        assert_near(turned.wanted_distance, fresh.wanted_distance, 0.01);
        assert_near(vec2_distance(turned.centre, fresh.centre), 0, 0.01);
    }
}

TEST(an_overhead_zoom_keeps_the_ground_under_the_cursor_and_a_drag_carries_it)
{
    const Map map = {.size = {200, 200}};
    const Vec2 cursor = {820, 288};
    CameraController controller = camera_controller_make(CAMERA_OVERHEAD, &map, 1);
    Camera camera = camera_controller_camera(&controller, &map, screen);
    Vec2 ground;
    assert_true(camera_pick(&camera, cursor, &ground));

    camera_controller_update(&controller, &(CameraInput){.zoom = 5, .cursor = {0.25F, -0.1F}}, NULL,
                             &map, 0.02F);
    assert_between(controller.span, 10, controller.full_span * 0.6);
    camera = camera_controller_camera(&controller, &map, screen);
    assert_between(vec2_distance(pixel_of(&camera, ground), cursor), 0, 0.1);

    camera_controller_update(&controller, &(CameraInput){.drag = {0.1F, 0.05F}}, NULL, &map, 0.02F);
    camera = camera_controller_camera(&controller, &map, screen);
    assert_between(vec2_distance(pixel_of(&camera, ground), (Vec2){892, 324}), 0, 0.1);
}

TEST(the_chase_settles_behind_its_excavator_alike_at_any_frame_rate)
{
    const Map map = {.size = {200, 200}};
    const Excavator moved = {.position = {10, 5}, .heading = PI / 2};
    CameraController controllers[2];
    for (int i = 0; i < 2; i++) {
        controllers[i] = camera_controller_make(CAMERA_CHASE, &map, 1);
        run(&controllers[i], &(Excavator){0}, &map, 0.1F, 20);
        run(&controllers[i], &moved, &map, 0.25F, i ? 240 : 20);
    }
    assert_between(controllers[0].heading, 0.3, PI / 2 - 0.3);
    assert_near(controllers[0].heading, controllers[1].heading, 1e-3);
    assert_near(controllers[0].target.x, controllers[1].target.x, 1e-3);

    run(&controllers[0], &moved, &map, 5, 20);
    const Camera camera = camera_controller_camera(&controllers[0], &map, screen);
    assert_near(camera.eye.x, 10, 0.01);
    assert_between(camera.eye.y, -15, -3);
}

TEST(the_chase_rises_over_scenery_without_a_jump_and_keeps_its_excavator_in_view)
{
    Random rng = {2};
    Map map = {.size = {90, 90}, .house_count = 1, .houses = {{{20, 0}, 9, 0, TRIBE_NONE}}};
    for (int i = 0; i < 25; i++) {
        map_add_circle(&map, random_point(&rng, map_field(&map)), random_between(&rng, 0.3F, 3.5F));
    }
    CameraController controller = camera_controller_make(CAMERA_CHASE, &map, 1);
    controller.pitch = 0.12F;
    controller.distance = controller.wanted_distance = 7;
    vec3s last = {0};
    float highest = 0;
    for (int frame = 0; frame < 12000; frame++) {
        const float turn = (float)frame * 0.002F;
        const Excavator excavator = {
            .position = vec2_scale(vec2_from_angle(turn), 5 + 1.65F * turn), .heading = turn * 3};
        camera_controller_update(&controller, &no_input, &excavator, &map, 1.0F / 60);
        const Camera camera = camera_controller_camera(&controller, &map, screen);
        assert_between(camera.eye.z - camera_collision_height(&map, camera.centre), 1.4, 10);
        assert_between(frame ? glms_vec3_distance(camera.eye, last) : 0, 0, 0.3);
        assert_true(camera_sees(&camera, camera_point(excavator.position, 1), 0));
        last = camera.eye;
        highest = max_float(highest, camera.eye.z);
    }
    assert_between(highest, 10, 20);
    map_free(&map);
}

/* The mob is anywhere within 25 m, and its way home is any way at all. */
TEST(the_herding_camera_holds_the_excavator_and_its_mob_on_any_screen)
{
    const Vec2 screens[] = {{1280, 720}, {390, 844}, {844, 300}};
    const Map map = {.size = {400, 400}, .excavator_speed = 8};
    const Excavator excavator = {0};
    Random rng = {3};
    for (int i = 0; i < 600; i++) {
        const Vec2 pixels = screens[i % COUNT_OF(screens)];
        const CameraInput input = {.mob = {random_point(&rng, box_around((Vec2){0, 0}, 17)),
                                           random_between(&rng, 1, 10),
                                           vec2_from_angle(random_between(&rng, -PI, PI))}};
        CameraController controller =
            camera_controller_make(CAMERA_HERDING, &map, pixels.x / pixels.y);
        camera_controller_update(&controller, &input, &excavator, &map, 0.02F);
        const Camera camera = camera_controller_camera(&controller, &map, pixels);
        for (int side = 0; side < 8; side++) {
            const Vec2 direction = vec2_from_angle((float)side * PI / 4);
            const Vec2 sheep = vec2_mul_add(input.mob.centre, input.mob.radius, direction);
            assert_true(camera_sees(&camera, camera_point(sheep, 0), 0));
            assert_true(camera_sees(&camera, camera_point(vec2_scale(direction, 3.8F), 0), 0));
        }
    }
}

/* Returns the fastest turn, in degrees a second, while the excavator weaves behind its mob. */
static float weave(CameraController *controller, const CameraInput *input, float seconds)
{
    const Map map = {.size = {400, 400}, .excavator_speed = 8};
    float fastest = 0;
    for (int frame = 0; (float)frame < 50 * seconds; frame++) {
        const float phase = (float)frame / 50;
        const Excavator excavator = {
            {0, 6 * sinf(phase)}, {0, 6 * cosf(phase)}, .heading = 1.5F * cosf(phase)};
        const float before = controller->heading + controller->orbit;
        camera_controller_update(controller, input, &excavator, &map, 0.02F);
        const float turn = wrap_angle(controller->heading + controller->orbit - before);
        fastest = max_float(fastest, frame > 0 ? fabsf(turn) * 50 / radians(1) : 0);
    }
    return fastest;
}

TEST(the_herding_camera_ignores_a_weave_and_follows_a_bend_slowly)
{
    for (int reduces = 0; reduces < 2; reduces++) {
        CameraController controller = camera_controller_make(CAMERA_HERDING, &(Map){0}, 1.8F);
        CameraInput input = {.mob = {{12, 0}, 6, {1, 0}}, .reduces_motion = reduces};
        assert_between(weave(&controller, &input, 20), 0, 3);
        input.mob = (Mob){{-12, 1}, 6, {-1, 0}};
        assert_between(weave(&controller, &input, 30), 10, reduces ? 12.1 : 24.1);
        assert_between(fabsf(controller.heading), radians(165), PI);

        controller.orbit = 2;
        assert_true(camera_controller_is_moved(&controller));
        assert_between(weave(&controller, &input, 1), 0, 25);
        camera_controller_recentre(&controller);
        assert_false(camera_controller_is_moved(&controller));
    }
}

TEST(overhead_a_huge_field_opens_with_its_flock_in_view)
{
    const Map map = {.size = {4200, 2500}};
    const CameraInput input = {.mob = {{-1500, -400}, 14, {0, 0}}};
    CameraController controller =
        camera_controller_make(CAMERA_OVERHEAD, &map, screen.x / screen.y);
    for (int frame = 0; frame < 2; frame++) {
        camera_controller_update(&controller, &input, &(Excavator){.position = {0, -1000}}, &map,
                                 0.02F);
    }
    const Camera camera = camera_controller_camera(&controller, &map, screen);
    assert_true(camera_sees(&camera, camera_point(input.mob.centre, 0), 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_picked_pixel_projects_back_to_itself_anywhere_on_the_largest_field),
        cmocka_unit_test(the_sky_cannot_be_picked_and_what_is_behind_is_not_seen),
        cmocka_unit_test(overhead_has_north_up_and_east_to_the_right),
        cmocka_unit_test(overhead_starts_with_the_whole_field_in_view),
        cmocka_unit_test(a_turned_screen_shows_what_one_that_started_that_way_up_does),
        cmocka_unit_test(an_overhead_zoom_keeps_the_ground_under_the_cursor_and_a_drag_carries_it),
        cmocka_unit_test(the_chase_settles_behind_its_excavator_alike_at_any_frame_rate),
        cmocka_unit_test(
            the_chase_rises_over_scenery_without_a_jump_and_keeps_its_excavator_in_view),
        cmocka_unit_test(the_herding_camera_holds_the_excavator_and_its_mob_on_any_screen),
        cmocka_unit_test(the_herding_camera_ignores_a_weave_and_follows_a_bend_slowly),
        cmocka_unit_test(overhead_a_huge_field_opens_with_its_flock_in_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
