/* What a scene is turned into, looked at before it reaches OpenGL. */
#include "render/draw.h"
#include "scene/backdrop.h"
#include "scene/camera_collision.h"
#include "support/testing.h"

static const Vec2 screen = {1280, 720};

typedef struct Stage {
    Pieces pieces;
    News news;
    View view;
    Scene scene;
    Lens lens;
    Paint paint;
    Solids solids;
    Specks specks;
    Draw draw;
} Stage;

/* Looks east from above (-15, 0). */
static Stage *stage_create(float field_size)
{
    Stage *stage = NEW(Stage, 1);
    Error error;
    CHECK(pieces_load(&stage->pieces, (const char *[ROLE_COUNT]){0}, &error), "%s", error.text);
    stage->news.setting.map.size = (Vec2){field_size, field_size};
    stage->solids.pieces = &stage->pieces;
    stage->lens = lens_perspective((vec3s){{-15, 0, 8}}, (vec3s){{0, 0, 4}}, screen);
    stage->draw =
        (Draw){&stage->scene, &stage->lens, 1, &stage->paint, &stage->solids, &stage->specks};
    return stage;
}

static void stage_add_sheep(Stage *stage, Vec2 position, Vec2 velocity, Tribe tribe)
{
    View *view = &stage->view;
    RESERVE(view->sheep, view->sheep_capacity, view->sheep_count + 1);
    view->sheep[view->sheep_count] = (ViewSheep){view->sheep_count, tribe, position, velocity};
    view->sheep_count++;
}

static const Draw *stage_open(Stage *stage)
{
    stage->news.walls = walls_create(&stage->news.setting.map);
    scene_update(&stage->scene, &stage->news, &stage->view, NULL, 0.01F);
    return &stage->draw;
}

static void stage_destroy(Stage *stage)
{
    for (Piece piece = 0; piece < PIECE_COUNT; piece++) {
        free(stage->solids.lit[piece].instances);
        free(stage->solids.shadows[piece].instances);
    }
    free(stage->paint.vertices);
    free(stage->specks.specks);
    scene_free(&stage->scene);
    view_free(&stage->view);
    news_free(&stage->news);
    pieces_free(&stage->pieces);
    free(stage);
}

static int count_triangles(const Stage *stage)
{
    int vertices = stage->paint.count;
    for (Piece piece = 0; piece < PIECE_COUNT; piece++) {
        vertices += (stage->solids.lit[piece].count + stage->solids.shadows[piece].count) *
                    stage->pieces.parts[piece].count;
    }
    return vertices / 3;
}

static void draw_land(const Draw *draw)
{
    draw_ground(draw);
    draw_ponds(draw);
    draw_fences(draw);
    draw_props(draw);
    draw_houses(draw);
}

TEST(every_corner_of_the_scenery_is_under_the_skyline_that_the_camera_keeps_above)
{
    Stage *stage = stage_create(60);
    Map *map = &stage->news.setting.map;
    map->houses[map->house_count++] = (House){{-20, 20}, 4, 1, TRIBE_NONE};
    map->houses[map->house_count++] = (House){{15, 15}, 12, 2, TRIBE_RED};
    for (int i = 0; i < 7; i++) {
        map_add_circle(map, (Vec2){8 * (float)i - 24, -22}, 0.5F * (float)(i + 1));
    }
    map_add_outline(map, SHAPE_POLYGON, (Vec2[]){{-25, -12}, {-5, -12}, {-15, 5}}, 3);
    map_add_outline(map, SHAPE_FENCE, (Vec2[]){{0, -8}, {20, -8}}, 2);
    stage->lens = lens_overhead((Vec2){0, 0}, 220, screen);
    stage->draw.detail = 8;
    draw_land(stage_open(stage));

    const Piece expected[] = {PIECE_HOUSE, PIECE_OAK,   PIECE_PINE,     PIECE_BUSH,
                              PIECE_ROCK,  PIECE_STONE, PIECE_BALE,     PIECE_MILL,
                              PIECE_SAILS, PIECE_SPAN,  PIECE_GATEPOST, PIECE_GATE};
    for (int i = 0; i < COUNT_OF(expected); i++) {
        const Batch *batch = &stage->solids.lit[expected[i]];
        const ModelPart *part = &stage->pieces.parts[expected[i]];
        CHECK(batch->count > 0, "no %s was drawn", part->name);
        for (int n = 0; n < batch->count; n += 1 + batch->count / 40) {
            for (int v = part->first; v < part->first + part->count; v++) {
                const vec3s at = glms_mat4_mulv3(batch->instances[n].place,
                                                 stage->pieces.vertices[v].position, 1);
                CHECK(at.z <= skyline_height(map, (Vec2){at.x, at.y}),
                      "a %s is above the skyline at (%g, %g, %g)", part->name, at.x, at.y, at.z);
            }
        }
    }
    stage_destroy(stage);
}

static void expect_outside(void *field, const Prop *prop)
{
    assert_false(box_contains(box_grow(*(Box *)field, scenery_prop_reach(prop)), prop->position));
}

TEST(the_country_stays_outside_the_fence)
{
    for (int size = 2; size < 400; size += 13) {
        const Map map = {.size = {(float)size, 90}};
        Box field = map_field(&map);
        country_visit_props(&map, box_grow(field, 100), expect_outside, &field);
    }
}

TEST(a_tree_in_front_of_the_machine_is_seen_through_and_no_other)
{
    Stage *stage = stage_create(1000);
    const Vec2 places[] = {{-5, 0}, {8, 0}, {-2, 8}};
    for (int i = 0; i < COUNT_OF(places); i++) {
        map_add_circle(&stage->news.setting.map, places[i], 1.2F);
    }
    draw_props(stage_open(stage));
    assert_int_equal(stage->solids.lit[PIECE_OAK].count, 2);
    assert_int_equal(stage->solids.ghost_count, 1);
    assert_near(stage->solids.ghosts[0].instance.place.m30, -5, 0);
    assert_between(stage->solids.ghosts[0].opacity, 0.1, 0.5);
    stage_destroy(stage);
}

TEST(sheep_get_simpler_with_distance_and_those_out_of_view_are_not_drawn)
{
    Stage *stage = stage_create(1000);
    const float places[] = {2, 25, 150, -40};
    for (int i = 0; i < COUNT_OF(places); i++) {
        stage_add_sheep(stage, (Vec2){places[i], 0}, (Vec2){0, 0}, TRIBE_NONE);
    }
    assert_int_equal(draw_sheep(stage_open(stage)), 3);
    assert_int_equal(stage->solids.lit[PIECE_SHEEP].count, 1);
    assert_near(stage->solids.lit[PIECE_SHEEP].instances[0].place.m30, 2, 0);
    assert_int_equal(stage->solids.lit[PIECE_FAR_STANDING].count, 1);
    assert_int_equal(stage->specks.count, 1);
    stage_destroy(stage);
}

TEST(a_crowd_is_all_drawn_within_a_budget_of_triangles)
{
    Stage *stage = stage_create(1000);
    for (int row = 0; row < 200; row++) {
        for (int column = -10; column < 10; column++) {
            stage_add_sheep(stage, (Vec2){(float)row / 2, (float)column}, (Vec2){1, 0}, TRIBE_NONE);
        }
    }
    assert_int_equal(draw_sheep(stage_open(stage)), 4000);
    assert_between(count_triangles(stage), 5000, 14000);
    stage_destroy(stage);
}

TEST(the_largest_field_with_a_thousand_obstacles_stays_within_a_budget_at_any_zoom)
{
    const float spans[] = {0, 10, 100, 600, 3000, 36000};
    for (int i = 0; i < COUNT_OF(spans); i++) {
        Stage *stage = stage_create(MAP_MAX_SIZE);
        Random dice = {3};
        for (int n = 0; n < 1000; n++) {
            const Vec2 at = scenery_scatter(0, -(n % 2), 300, &dice);
            map_add_circle(&stage->news.setting.map, at, random_between(&dice, 0.5F, 5));
        }
        if (spans[i] > 0) {
            stage->lens = lens_overhead((Vec2){0, 0}, spans[i], screen);
        }
        draw_land(stage_open(stage));
        assert_between(count_triangles(stage), 4, 60000);
        stage_destroy(stage);
    }
}

TEST(from_above_a_sheep_is_a_triangle_along_its_heading_in_its_tribes_colour)
{
    Stage *stage = stage_create(100);
    stage->lens = lens_overhead((Vec2){0, 0}, 100, screen);
    stage_add_sheep(stage, (Vec2){10, 20}, (Vec2){0, -2}, TRIBE_BLUE);
    stage_add_sheep(stage, (Vec2){500, 0}, (Vec2){0, -2}, TRIBE_RED);
    assert_int_equal(draw_sheep_as_darts(stage_open(stage)), 1);
    const PaintVertex *dart = stage->paint.vertices + stage->paint.count - 3;
    assert_int_equal(dart[0].colour, colour_of_tribe(TRIBE_BLUE));
    assert_near(dart[0].position.x, 10, 1e-4);
    assert_between(dart[0].position.y, 18, 19.5);
    assert_between(dart[1].position.y, 20.1, 21);
    assert_near(dart[1].position.x + dart[2].position.x, 20, 1e-4);
    stage_destroy(stage);
}

/* How far apart two colours are, with each channel from 0 to 1, to eyes that mix red, green and
 * blue light by this matrix. */
static float difference(Colour a, Colour b, const float eyes[3][3])
{
    vec3s seen[2] = {0};
    for (int i = 0; i < 2; i++) {
        for (int row = 0; row < 3; row++) {
            float light = 0;
            for (int channel = 0; channel < 3; channel++) {
                light += eyes[row][channel] * powf(colour_channel(i ? a : b, channel), 2.2F);
            }
            seen[i].raw[row] = powf(clamp_float(light, 0, 1), 1 / 2.2F);
        }
    }
    return glms_vec3_distance(seen[0], seen[1]);
}

TEST(tribes_stand_apart_from_each_other_and_the_overhead_field_to_colour_blind_eyes)
{
    /* Usual sight, and then Machado's protanopia, deuteranopia and tritanopia. */
    const float eyes[][3][3] = {
        {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
        {{0.152F, 1.053F, -0.205F}, {0.115F, 0.786F, 0.099F}, {-0.004F, -0.048F, 1.052F}},
        {{0.367F, 0.861F, -0.228F}, {0.280F, 0.673F, 0.047F}, {-0.012F, 0.043F, 0.969F}},
        {{1.256F, -0.077F, -0.179F}, {-0.078F, 0.931F, 0.148F}, {0.005F, 0.691F, 0.304F}},
    };
    const Colour colours[] = {colour_of_tribe(TRIBE_NONE), colour_of_tribe(TRIBE_RED),
                              colour_of_tribe(TRIBE_BLUE),
                              draw_grass_colour(&(Lens){.is_overhead = true})};
    for (int kind = 0; kind < COUNT_OF(eyes); kind++) {
        for (int a = 0; a < COUNT_OF(colours); a++) {
            for (int b = 0; b < a; b++) {
                const float apart = difference(colours[a], colours[b], eyes[kind]);
                CHECK(apart > 0.25F, "%08X and %08X are %g apart to eyes %d", colours[a],
                      colours[b], apart, kind);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            every_corner_of_the_scenery_is_under_the_skyline_that_the_camera_keeps_above),
        cmocka_unit_test(the_country_stays_outside_the_fence),
        cmocka_unit_test(a_tree_in_front_of_the_machine_is_seen_through_and_no_other),
        cmocka_unit_test(sheep_get_simpler_with_distance_and_those_out_of_view_are_not_drawn),
        cmocka_unit_test(a_crowd_is_all_drawn_within_a_budget_of_triangles),
        cmocka_unit_test(
            the_largest_field_with_a_thousand_obstacles_stays_within_a_budget_at_any_zoom),
        cmocka_unit_test(from_above_a_sheep_is_a_triangle_along_its_heading_in_its_tribes_colour),
        cmocka_unit_test(
            tribes_stand_apart_from_each_other_and_the_overhead_field_to_colour_blind_eyes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
