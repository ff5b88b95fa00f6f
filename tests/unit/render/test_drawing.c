/* The geometry that a scene is turned into, checked before it reaches OpenGL. */
#include "render/draw.h"
#include "scene/backdrop.h"
#include "scene/camera_collision.h"
#include "scene/palette.h"
#include "support/testing.h"

static const Vec2 screen = {1280, 720};

typedef struct DrawFixture {
    MeshLibrary library;
    GameState game_state;
    WorldView view;
    Scene scene;
    Camera camera;
    TriangleBatch triangles;
    MeshBatch meshes;
    PointSprites sprites;
    DrawContext draw;
} DrawFixture;

/* Looks east from above (-15, 0). */
static DrawFixture *draw_fixture_create(float field_size)
{
    DrawFixture *fixture = NEW(DrawFixture, 1);
    Error error;
    CHECK(mesh_library_load(&fixture->library, (const char *[MESH_ROLE_COUNT]){0}, &error), "%s",
          error.text);
    fixture->game_state.level_info.map.size = (Vec2){field_size, field_size};
    fixture->meshes.library = &fixture->library;
    fixture->camera = camera_perspective((vec3s){{-15, 0, 8}}, (vec3s){{0, 0, 4}}, screen);
    fixture->draw = (DrawContext){&fixture->scene,     &fixture->camera, 1,
                                  &fixture->triangles, &fixture->meshes, &fixture->sprites};
    return fixture;
}

static void draw_fixture_add_sheep(DrawFixture *fixture, Vec2 position, Vec2 velocity, Tribe tribe)
{
    WorldView *view = &fixture->view;
    RESERVE(view->sheep, view->sheep_capacity, view->sheep_count + 1);
    view->sheep[view->sheep_count] = (ViewSheep){view->sheep_count, tribe, position, velocity};
    view->sheep_count++;
}

static const DrawContext *draw_fixture_open(DrawFixture *fixture)
{
    fixture->game_state.walls = walls_create(&fixture->game_state.level_info.map);
    scene_update(&fixture->scene, &fixture->game_state, &fixture->view, NULL, 0.01F);
    return &fixture->draw;
}

static void draw_fixture_destroy(DrawFixture *fixture)
{
    for (MeshId mesh = 0; mesh < MESH_COUNT; mesh++) {
        free(fixture->meshes.lit[mesh].instances);
        free(fixture->meshes.shadows[mesh].instances);
    }
    free(fixture->triangles.vertices);
    free(fixture->sprites.items);
    scene_free(&fixture->scene);
    world_view_free(&fixture->view);
    game_state_free(&fixture->game_state);
    mesh_library_free(&fixture->library);
    free(fixture);
}

static int count_triangles(const DrawFixture *fixture)
{
    int vertices = fixture->triangles.count;
    for (MeshId mesh = 0; mesh < MESH_COUNT; mesh++) {
        vertices += (fixture->meshes.lit[mesh].count + fixture->meshes.shadows[mesh].count) *
                    fixture->library.parts[mesh].count;
    }
    return vertices / 3;
}

static void draw_land(const DrawContext *draw)
{
    draw_ground(draw);
    draw_ponds(draw);
    draw_fences(draw);
    draw_props(draw);
    draw_houses(draw);
}

TEST(a_carried_sheep_rises_with_the_bucket_and_comes_down_when_tipped_out)
{
    DrawFixture *fixture = draw_fixture_create(60);
    draw_fixture_add_sheep(fixture, (Vec2){3, 1}, (Vec2){0, 0}, TRIBE_NONE);
    fixture->game_state.rules.has_bucket = true;
    fixture->view.has_excavator[0] = true;
    const DrawContext *draw = draw_fixture_open(fixture);
    static const struct {
        BucketState state;
        float boom, low, high;
    } steps[] = {{BUCKET_READY, 0, 0, 0},
                 {BUCKET_LOADED, 0.5F, 0.8F, 1.8F},
                 {BUCKET_LOADED, 1, 2.2F, 3.2F},
                 {BUCKET_EMPTY, 0, 0, 0}};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        fixture->game_state.players[0].bucket = steps[i].state;
        fixture->view.excavators[0].boom = steps[i].boom;
        scene_update(&fixture->scene, &fixture->game_state, &fixture->view, NULL, 1);
        assert_int_equal(draw_sheep(draw), 1);
        assert_between(fixture->meshes.lit[MESH_SHEEP].instances[i].model.m32, steps[i].low,
                       steps[i].high);
    }
    draw_fixture_destroy(fixture);
}

TEST(all_scenery_is_below_the_camera_collision_height)
{
    DrawFixture *fixture = draw_fixture_create(60);
    Map *map = &fixture->game_state.level_info.map;
    map->houses[map->house_count++] = (House){{-20, 20}, 4, 1, TRIBE_NONE};
    map->houses[map->house_count++] = (House){{15, 15}, 12, 2, TRIBE_RED};
    for (int i = 0; i < 7; i++) {
        map_add_circle(map, (Vec2){8 * (float)i - 24, -22}, 0.5F * (float)(i + 1));
    }
    map_add_outline(map, SHAPE_POLYGON, (Vec2[]){{-25, -12}, {-5, -12}, {-15, 5}}, 3);
    map_add_outline(map, SHAPE_FENCE, (Vec2[]){{0, -8}, {20, -8}}, 2);
    fixture->camera = camera_overhead((Vec2){0, 0}, 220, screen);
    fixture->draw.detail = 8;
    draw_land(draw_fixture_open(fixture));

    const MeshId expected[] = {MESH_HOUSE, MESH_OAK,   MESH_PINE,     MESH_BUSH,
                               MESH_ROCK,  MESH_STONE, MESH_BALE,     MESH_MILL,
                               MESH_SAILS, MESH_SPAN,  MESH_GATEPOST, MESH_GATE};
    for (int i = 0; i < COUNT_OF(expected); i++) {
        const InstanceList *batch = &fixture->meshes.lit[expected[i]];
        const MeshPart *part = &fixture->library.parts[expected[i]];
        CHECK(batch->count > 0, "no %s was drawn", part->name);
        for (int n = 0; n < batch->count; n += 1 + batch->count / 40) {
            for (int v = part->first; v < part->first + part->count; v++) {
                const vec3s at = glms_mat4_mulv3(batch->instances[n].model,
                                                 fixture->library.vertices[v].position, 1);
                CHECK(at.z <= camera_collision_height(map, (Vec2){at.x, at.y}),
                      "a %s is above the camera's collision height at (%g, %g, %g)", part->name,
                      at.x, at.y, at.z);
            }
        }
    }
    draw_fixture_destroy(fixture);
}

typedef struct PropCounts {
    Box field;
    int inside, outside;
} PropCounts;

static void count_prop(void *context, const Prop *prop)
{
    PropCounts *counts = context;
    const bool is_inside = box_contains(box_grow(counts->field, props_reach(prop)), prop->position);
    counts->inside += is_inside;
    counts->outside += !is_inside;
}

TEST(the_backdrop_stays_outside_the_fence)
{
    for (int size = 2; size < 400; size += 13) {
        const Map map = {.size = {(float)size, 90}};
        PropCounts counts = {.field = map_field(&map)};
        backdrop_visit_props(&map, box_grow(counts.field, 100), count_prop, &counts);
        assert_int_equal(counts.inside, 0);
        CHECK(counts.outside >= 100, "only %d props surround a field %d m wide", counts.outside,
              size);
    }
}

TEST(only_a_tree_in_front_of_the_excavator_is_translucent)
{
    DrawFixture *fixture = draw_fixture_create(1000);
    const Vec2 positions[] = {{-5, 0}, {8, 0}, {-2, 8}};
    for (int i = 0; i < COUNT_OF(positions); i++) {
        map_add_circle(&fixture->game_state.level_info.map, positions[i], 1.2F);
    }
    draw_props(draw_fixture_open(fixture));
    assert_int_equal(fixture->meshes.lit[MESH_OAK].count, 2);
    assert_int_equal(fixture->meshes.translucent_count, 1);
    assert_near(fixture->meshes.translucent[0].instance.model.m30, -5, 0);
    assert_between(fixture->meshes.translucent[0].opacity, 0.1, 0.5);
    draw_fixture_destroy(fixture);
}

TEST(sheep_get_simpler_with_distance_and_those_out_of_view_are_not_drawn)
{
    DrawFixture *fixture = draw_fixture_create(1000);
    const float positions[] = {2, 25, 150, -40};
    for (int i = 0; i < COUNT_OF(positions); i++) {
        draw_fixture_add_sheep(fixture, (Vec2){positions[i], 0}, (Vec2){0, 0}, TRIBE_NONE);
    }
    assert_int_equal(draw_sheep(draw_fixture_open(fixture)), 3);
    assert_int_equal(fixture->meshes.lit[MESH_SHEEP].count, 1);
    assert_near(fixture->meshes.lit[MESH_SHEEP].instances[0].model.m30, 2, 0);
    assert_int_equal(fixture->meshes.lit[MESH_FAR_STANDING].count, 1);
    assert_int_equal(fixture->sprites.count, 1);
    draw_fixture_destroy(fixture);
}

TEST(a_crowd_is_all_drawn_within_a_budget_of_triangles)
{
    DrawFixture *fixture = draw_fixture_create(1000);
    for (int row = 0; row < 200; row++) {
        for (int column = -10; column < 10; column++) {
            draw_fixture_add_sheep(fixture, (Vec2){(float)row / 2, (float)column}, (Vec2){1, 0},
                                   TRIBE_NONE);
        }
    }
    assert_int_equal(draw_sheep(draw_fixture_open(fixture)), 4000);
    assert_between(count_triangles(fixture), 5000, 14000);
    draw_fixture_destroy(fixture);
}

TEST(the_largest_field_with_a_thousand_obstacles_stays_within_a_budget_at_any_zoom)
{
    const float spans[] = {0, 10, 100, 600, 3000, 36000};
    for (int i = 0; i < COUNT_OF(spans); i++) {
        DrawFixture *fixture = draw_fixture_create(MAP_MAX_SIZE);
        Random rng = {3};
        for (int n = 0; n < 1000; n++) {
            const Vec2 at = props_scatter(0, -(n % 2), 300, &rng);
            map_add_circle(&fixture->game_state.level_info.map, at, random_between(&rng, 0.5F, 5));
        }
        if (spans[i] > 0) {
            fixture->camera = camera_overhead((Vec2){0, 0}, spans[i], screen);
        }
        draw_land(draw_fixture_open(fixture));
        assert_between(count_triangles(fixture), 4, 60000);
        draw_fixture_destroy(fixture);
    }
}

TEST(from_above_a_sheep_is_a_triangle_along_its_heading_in_its_tribes_colour)
{
    DrawFixture *fixture = draw_fixture_create(100);
    fixture->camera = camera_overhead((Vec2){0, 0}, 100, screen);
    draw_fixture_add_sheep(fixture, (Vec2){10, 20}, (Vec2){0, -2}, TRIBE_BLUE);
    draw_fixture_add_sheep(fixture, (Vec2){500, 0}, (Vec2){0, -2}, TRIBE_RED);
    assert_int_equal(draw_sheep_overhead(draw_fixture_open(fixture)), 1);
    const UnlitVertex *dart = fixture->triangles.vertices + fixture->triangles.count - 3;
    assert_int_equal(dart[0].colour, palette_tribe(TRIBE_BLUE));
    assert_near(dart[0].position.x, 10, 1e-4);
    assert_between(dart[0].position.y, 18, 19.5);
    assert_between(dart[1].position.y, 20.1, 21);
    assert_near(dart[1].position.x + dart[2].position.x, 20, 1e-4);
    draw_fixture_destroy(fixture);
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
    /* Normal vision, and then Machado's protanopia, deuteranopia and tritanopia. */
    const float eyes[][3][3] = {
        {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
        {{0.152F, 1.053F, -0.205F}, {0.115F, 0.786F, 0.099F}, {-0.004F, -0.048F, 1.052F}},
        {{0.367F, 0.861F, -0.228F}, {0.280F, 0.673F, 0.047F}, {-0.012F, 0.043F, 0.969F}},
        {{1.256F, -0.077F, -0.179F}, {-0.078F, 0.931F, 0.148F}, {0.005F, 0.691F, 0.304F}},
    };
    const Colour colours[] = {palette_tribe(TRIBE_NONE), palette_tribe(TRIBE_RED),
                              palette_tribe(TRIBE_BLUE),
                              draw_grass_colour(&(Camera){.is_overhead = true})};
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
        cmocka_unit_test(a_carried_sheep_rises_with_the_bucket_and_comes_down_when_tipped_out),
        cmocka_unit_test(all_scenery_is_below_the_camera_collision_height),
        cmocka_unit_test(the_backdrop_stays_outside_the_fence),
        cmocka_unit_test(only_a_tree_in_front_of_the_excavator_is_translucent),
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
