/* Sheep animation, impostors and track marks. */
#include "scene/bridges.h"
#include "scene/scene.h"
#include "support/testing.h"

static const float dt = 1.0F / 60;
static const Vec2 screen = {1280, 720};
static const Map farm = {
    .size = {256, 256}, .house_count = 1, .houses = {{{40, 0}, 4, PI, TRIBE_NONE}}};

/* Shows one sheep, or none, for a while. */
static void watch(SheepVisuals *flock, ViewSheep *sheep, float seconds)
{
    for (int frame = 0; frame < lrintf(seconds / dt); frame++) {
        sheep_visuals_update(flock, &(WorldView){.sheep = sheep, .sheep_count = sheep != NULL},
                             &farm, dt);
    }
    CHECK(flock->visuals, "no frame was shown");
}

TEST(a_running_sheep_faces_forwards_and_strides_with_its_head_up)
{
    SheepVisuals flock = {0};
    ViewSheep sheep = {.velocity = {3, 0}};
    watch(&flock, &sheep, 0.1F);
    sheep.velocity = (Vec2){0, -3};
    watch(&flock, &sheep, dt);
    assert_between(flock.visuals[0].heading, -0.5, -0.05);
    watch(&flock, &sheep, 2);
    assert_near(flock.visuals[0].heading, -PI / 2, 0.01);
    assert_near(flock.visuals[0].grazing, 0, 0.01);

    const float gait = flock.visuals[0].gait;
    watch(&flock, &sheep, 0.1F);
    assert_between(wrap_angle(flock.visuals[0].gait - gait) / 0.1F / (2 * PI), 1.5, 3.5);
    sheep_visuals_free(&flock);
}

TEST(standing_sheep_mostly_graze_keep_still_and_vary_in_looks)
{
    ViewSheep sheep[100];
    for (int id = 0; id < COUNT_OF(sheep); id++) {
        sheep[id] = (ViewSheep){.id = id};
    }
    const WorldView view = {.sheep = sheep, .sheep_count = COUNT_OF(sheep)};
    SheepVisuals flock = {0};
    sheep_visuals_update(&flock, &view, &farm, dt);
    const SheepVisual first = flock.visuals[0];
    sheep_visuals_update(&flock, &view, &farm, 3);
    float grazing = 0;
    for (int id = 1; id < flock.count; id++) {
        grazing += flock.visuals[id].grazing;
        assert_true(flock.visuals[id].variety != first.variety);
    }
    assert_between(grazing, 50, 90);
    assert_near(flock.visuals[0].heading, first.heading, 1e-6);
    assert_near(flock.visuals[0].gait, first.gait, 1e-6);
    sheep_visuals_free(&flock);
}

TEST(a_sheep_that_crosses_the_seam_fades_out_past_one_edge_and_in_at_the_other)
{
    const Map map = {{50, 50}, .wraps = true};
    ViewSheep sheep[] = {{0, .position = {24.99F, 0}, .velocity = {3, 0}}, {.id = 1}};
    const WorldView view = {.sheep = sheep, .sheep_count = 2};
    SheepVisuals flock = {0};
    for (int frame = 0; frame < 30; frame++) {
        sheep_visuals_update(&flock, &view, &map, dt);
        assert_true(flock.visuals[sheep_visuals_find(&flock, 0)].position.x == sheep[0].position.x);
        if (frame == 8) {
            assert_int_equal(flock.count, 3);
            assert_between(flock.visuals[0].presence, 0.3, 0.7);
            assert_between(flock.visuals[1].presence, 0.3, 0.7);
            assert_near(flock.visuals[1].position.x, sheep[0].position.x + 50, 0.01);
        }
        sheep[0].position = map_wrap(&map, vec2_mul_add(sheep[0].position, dt, sheep[0].velocity));
    }
    assert_true(flock.count == 2 && flock.visuals[0].presence == 1);
    sheep_visuals_free(&flock);
}

TEST(a_sheep_that_comes_home_from_any_side_goes_in_by_the_door)
{
    const House *house = &farm.houses[0];
    for (int degrees = 0; degrees < 360; degrees += 15) {
        const Vec2 side = vec2_from_angle(radians((float)degrees));
        SheepVisuals flock = {0};
        watch(&flock, &(ViewSheep){.position = vec2_mul_add(house->position, 4.1F, side)}, dt);
        SheepVisual last = flock.visuals[0];
        for (int frame = 0; watch(&flock, NULL, dt), flock.count > 0; frame++) {
            const SheepVisual *visual = &flock.visuals[0];
            const Vec2 at = vec2_sub(visual->position, house->position);
            assert_between(frame, 0, 5 / dt);
            assert_between(vec2_distance(visual->position, last.position), 0, 7 * dt);
            /* The walls are within 3.7 m of the middle, and the door is 2 m wide. */
            assert_true(vec2_length(at) > 3.7F || (at.x < 0 && fabsf(at.y) < 1.1F));
            assert_true(visual->presence == 1 || vec2_length(at) < 2.6F);
            last = *visual;
        }
        assert_between(vec2_distance(last.position, house->position), 0, 2);
        sheep_visuals_free(&flock);
    }
}

TEST(sheep_fade_in_and_out_of_tracking_but_a_new_round_cuts)
{
    SheepVisuals flock = {0};
    watch(&flock, &(ViewSheep){.id = 5}, dt);
    assert_near(flock.visuals[0].presence, 1, 0);
    watch(&flock, &(ViewSheep){.id = 2}, 0.1F);
    assert_int_equal(flock.count, 2);
    assert_int_equal(flock.visuals[1].phase, SHEEP_PHASE_FADING);
    assert_between(flock.visuals[0].presence, 0.1, 0.9);
    assert_between(flock.visuals[1].presence, 0.1, 0.9);
    watch(&flock, &(ViewSheep){.id = 2}, 1);
    assert_int_equal(flock.count, 1);

    sheep_visuals_update(&flock, &(WorldView){.round = 1}, &farm, dt);
    assert_int_equal(flock.count, 0);
    sheep_visuals_free(&flock);
}

static void expect_blue_in_the_east(void *context, const Impostor *sheep)
{
    (void)context;
    assert_int_equal(sheep->tribe, TRIBE_BLUE);
    assert_between(sheep->position.x, 71, 77);
    assert_between(sheep->position.y, -1, 5);
}

/* For a blue mob of about 24 in the cell from (72, 0) to (76, 4). */
static int count_impostors(const Map *map, Camera camera, int tracked, int untracked, int max)
{
    SnapshotBuffer *buffer = NEW(SnapshotBuffer, 1);
    buffer->density[32][50] = (DensityCell){5, TRIBE_BLUE};
    ViewSheep sheep[24];
    for (int id = 0; id < tracked; id++) {
        sheep[id] = (ViewSheep){.id = id, .position = {74, 2}};
    }
    Impostors impostors = {0};
    impostors_update(&impostors, buffer, &(WorldView){.sheep = sheep, .sheep_count = tracked}, map,
                     untracked);
    Walls *walls = walls_create(map);
    const int count =
        impostors_visit(&impostors, walls, &camera, 3, max, expect_blue_in_the_east, NULL);
    walls_destroy(walls);
    free(buffer);
    return count;
}

TEST(impostors_make_up_only_for_the_sheep_that_are_not_tracked)
{
    const Camera above = camera_overhead((Vec2){0, 0}, 300, screen);
    assert_int_equal(count_impostors(&farm, above, 0, 100, 1000), 24);
    assert_int_equal(count_impostors(&farm, above, 4, 100, 1000), 20);
    assert_int_equal(count_impostors(&farm, above, 20, 100, 1000), 0);
    assert_int_equal(count_impostors(&farm, above, 0, 6, 1000), 6);
    assert_int_equal(count_impostors(&farm, above, 0, 0, 1000), 0);
    assert_int_equal(count_impostors(&farm, above, 0, 100, 12), 12);
}

TEST(impostors_show_in_the_distance_but_not_close_up_or_in_a_pond)
{
    const vec3s group = {{74, 2, 0}};
    const Camera far = camera_perspective((vec3s){{20, 0, 8}}, group, screen);
    assert_between(count_impostors(&farm, far, 0, 100, 1000), 4, 24);
    assert_int_equal(count_impostors(&farm, camera_perspective((vec3s){{60, 0, 8}}, group, screen),
                                     0, 100, 1000),
                     0);
    Map flooded = farm;
    map_add_circle(&flooded, (Vec2){74, 2}, 10);
    assert_int_equal(count_impostors(&flooded, far, 0, 100, 1000), 0);
    map_free(&flooded);
}

static int count_marks(const TrackEffects *effects)
{
    int count = 0;
    for (int i = 0; i < MAX_TRACK_MARKS; i++) {
        count += effects->marks[i].life > 0;
    }
    return count;
}

TEST(tracks_leave_marks_that_fade_and_none_across_a_jump)
{
    TrackEffects effects = {0};
    Tread treads[2] = {0};
    Excavator excavator = {.position = {50, 50}, .left_track = 5, .right_track = 5};
    track_effects_roll(&effects, treads, &excavator, 0);
    assert_int_equal(count_marks(&effects), 0);
    for (int metre = 0; metre < 10; metre++) {
        excavator.position.x++;
        track_effects_roll(&effects, treads, &excavator, 0.2F);
    }
    assert_int_equal(count_marks(&effects), 20);
    assert_near(effects.marks[0].to.y, 50 + EXCAVATOR_TRACK_GAUGE / 2, 1e-4);
    assert_near(treads[1].roll, 10, 1e-4);
    assert_true(effects.dust[0].life > 0);
    track_effects_age(&effects, TRACK_MARK_SECONDS);
    assert_int_equal(count_marks(&effects), 0);
}

TEST(a_bridge_is_two_rails_with_a_pond_behind_each)
{
    Map map = {.size = {100, 100}};
    map_add_outline(&map, SHAPE_FENCE, (Vec2[]){{-9, 6}, {-6, 3}, {6, 3}}, 3);
    map_add_circle(&map, (Vec2){0, 9}, 6);
    map_add_outline(&map, SHAPE_FENCE, (Vec2[]){{6, -3}, {-6, -3}}, 2);
    map_add_circle(&map, (Vec2){0, -9}, 6);
    Walls *walls = walls_create(&map);
    Bridge bridges[BRIDGES_MAX];
    assert_int_equal(bridges_find(walls, map_field(&map), bridges), 1);
    const Bridge expected = {{{{-6, -3}, {6, -3}}, {{-6, 3}, {6, 3}}}};
    assert_memory_equal(bridges, &expected, sizeof expected);
    map.obstacles[3].kind = OBSTACLE_ROCK;
    assert_int_equal(bridges_find(walls, map_field(&map), bridges), 0);
    walls_destroy(walls);
    map_free(&map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bridge_is_two_rails_with_a_pond_behind_each),
        cmocka_unit_test(a_running_sheep_faces_forwards_and_strides_with_its_head_up),
        cmocka_unit_test(standing_sheep_mostly_graze_keep_still_and_vary_in_looks),
        cmocka_unit_test(a_sheep_that_crosses_the_seam_fades_out_past_one_edge_and_in_at_the_other),
        cmocka_unit_test(a_sheep_that_comes_home_from_any_side_goes_in_by_the_door),
        cmocka_unit_test(sheep_fade_in_and_out_of_tracking_but_a_new_round_cuts),
        cmocka_unit_test(impostors_make_up_only_for_the_sheep_that_are_not_tracked),
        cmocka_unit_test(impostors_show_in_the_distance_but_not_close_up_or_in_a_pond),
        cmocka_unit_test(tracks_leave_marks_that_fade_and_none_across_a_jump),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
