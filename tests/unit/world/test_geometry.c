/* Walls, sliding and routes, against plain loops over random maps. */
#include "base/random.h"
#include "bot/pathfinder.h"
#include "support/testing.h"
#include "world/excavator.h"
#include "world/route.h"
#include "world/slide.h"

static Vec2 random_point(Random *random, float reach)
{
    const float x = random_between(random, -reach, reach);
    return (Vec2){x, random_between(random, -reach, reach)};
}

static Map random_map(Random *random)
{
    Map map = {.size = {60, 60}};
    for (int i = random_below(random, 25); i >= 0; i--) {
        const Shape shape = (Shape)random_below(random, SHAPE_COUNT);
        const Vec2 centre = random_point(random, 28);
        Vec2 points[5];
        for (int j = 0; j < COUNT_OF(points); j++) {
            points[j] = vec2_add(centre, random_point(random, 6));
        }
        if (shape == SHAPE_CIRCLE) {
            map_add_circle(&map, centre, random_between(random, 0.01F, 4));
        } else {
            map_add_outline(&map, shape, points, 3 + random_below(random, 3));
        }
    }
    return map;
}

static float plain_clearance(const Map *map, Vec2 point)
{
    float min = min_float(map->size.x / 2 - fabsf(point.x), map->size.y / 2 - fabsf(point.y));
    for (const Obstacle *it = map->obstacles; it < map->obstacles + map->obstacle_count; it++) {
        if (it->shape == SHAPE_CIRCLE) {
            min = min_float(min, vec2_distance(point, it->position) - it->radius);
        }
        for (int i = 0; i < it->point_count - (it->shape == SHAPE_FENCE); i++) {
            const Vec2 from = map->points[it->first_point + i];
            const Vec2 to = map->points[it->first_point + (i + 1) % it->point_count];
            const Vec2 edge = vec2_sub(to, from);
            const float fraction = vec2_dot(vec2_sub(point, from), edge) / vec2_dot(edge, edge);
            min = min_float(min,
                            vec2_distance(point, vec2_lerp(from, to, clamp_float(fraction, 0, 1))));
        }
    }
    return min;
}

/* Within a two-hundredth of the path's length. */
static float plain_path_clearance(const Map *map, Vec2 from, Vec2 to)
{
    float min = INFINITY;
    for (int i = 0; i <= 100; i++) {
        min = min_float(min, plain_clearance(map, vec2_lerp(from, to, (float)i / 100)));
    }
    return min;
}

/* Checks a property at random points of random maps. */
static void for_random_points(void (*check)(const Walls *walls, Vec2 point, Random *random))
{
    Random random = {1};
    for (int round = 0; round < 40; round++) {
        Map map = random_map(&random);
        Walls *walls = walls_create(&map);
        for (int i = 0; i < 100; i++) {
            check(walls, random_point(&random, 30), &random);
        }
        walls_destroy(walls);
        map_free(&map);
    }
}

static void check_clearance(const Walls *walls, Vec2 point, Random *random)
{
    const float reach = random_between(random, 0, 20);
    const float clearance = plain_clearance(walls->map, point);
    assert_near(walls_clearance(walls, point, reach, NO_TRIBES), min_float(reach, clearance), 1e-4);
    bool inside = false;
    for (int i = 0; i < walls->map->obstacle_count; i++) {
        inside |= map_obstacle_contains(walls->map, &walls->map->obstacles[i], point);
    }
    assert_int_equal(walls_have_room(walls, point, 0.25F, NO_TRIBES), !inside && clearance > 0.25F);
}

TEST(the_tree_finds_the_same_nearest_wall_as_a_loop)
{
    for_random_points(check_clearance);
}

static void check_path(const Walls *walls, Vec2 from, Random *random)
{
    const Vec2 to = vec2_add(from, random_point(random, 5));
    const float clearance = plain_path_clearance(walls->map, from, to);
    if (walls_path_is_clear(walls, from, to, 0.2F, NO_TRIBES)) {
        assert_between(clearance, 0.199, INFINITY);
    } else {
        assert_between(clearance, -INFINITY, 0.24);
    }
}

TEST(a_path_is_clear_just_when_every_point_on_it_is)
{
    for_random_points(check_path);
}

static void check_slide(const Walls *walls, Vec2 from, Random *random)
{
    const Vec2 wanted = random_point(random, 4);
    const float clearance = plain_clearance(walls->map, from);
    Vec2 move = wanted;
    if (clearance > 0.5F) {
        assert_true(slide_move(&(Slide){.walls = walls, .position = from, .radius = 0.5F}, &move));
        assert_between(plain_path_clearance(walls->map, from, vec2_add(from, move)), 0.499,
                       INFINITY);
        assert_between(vec2_length(move), 0, vec2_length(wanted) + 1e-3);
    }
    if (clearance > 0.5F + vec2_length(wanted)) {
        assert_true(move.x == wanted.x && move.y == wanted.y);
    }
}

TEST(a_slide_never_touches_a_wall_and_leaves_a_free_move_alone)
{
    for_random_points(check_slide);
}

TEST(a_concave_polygon_holds_its_arms_and_not_the_bay_between_them)
{
    static const Vec2 cup[] = {{0, 0}, {9, 0}, {9, 9}, {6, 9}, {6, 3}, {3, 3}, {3, 9}, {0, 9}};
    Map map = {.size = {40, 40}};
    map_add_outline(&map, SHAPE_POLYGON, cup, COUNT_OF(cup));
    assert_true(map_obstacle_contains(&map, map.obstacles, (Vec2){1, 3}));
    assert_true(map_obstacle_contains(&map, map.obstacles, (Vec2){7, 8}));
    assert_false(map_obstacle_contains(&map, map.obstacles, (Vec2){4, 6}));
    assert_false(map_obstacle_contains(&map, map.obstacles, (Vec2){-1, 3}));
    map_free(&map);
}

/* A fence down x = 0 with a gate round y = 16, a house beyond it, and a closed pen. */
static Map gate_map(void)
{
    Map map = {.size = {80, 60}, .houses = {{{30, -20}, 3, 0, TRIBE_RED}}, .house_count = 1};
    map_add_outline(&map, SHAPE_FENCE, (Vec2[]){{0, -30}, {0, 13}}, 2);
    map_add_outline(&map, SHAPE_FENCE, (Vec2[]){{0, 19}, {0, 30}}, 2);
    map_add_outline(&map, SHAPE_FENCE, (Vec2[]){{20, 30}, {20, 20}, {40, 20}}, 3);
    map_add_flock(&map, 1, TRIBE_RED);
    map_add_flock(&map, 1, TRIBE_BLUE);
    return map;
}

TEST(the_way_home_leads_through_the_gate_from_anywhere_behind_the_fence)
{
    Map map = gate_map();
    Walls *walls = walls_create(&map);
    Routes *routes = routes_create(walls);
    Random random = {4};
    for (int i = 0; i < 100; i++) {
        Vec2 at = vec2_add((Vec2){-20, 0}, random_point(&random, 19.9F));
        for (int step = 0; vec2_distance(at, map.houses[0].position) > 3.5F; step++) {
            const Vec2 next = vec2_mul_add(at, 0.2F, routes_way(routes, TRIBE_RED, at).direction);
            assert_true(step < 700 && walls_path_is_clear(walls, at, next, 0, ALL_TRIBES));
            at = next;
        }
    }
    assert_true(isinf(routes_way(routes, TRIBE_RED, (Vec2){30, 25}).distance));
    assert_true(isinf(routes_way(routes, TRIBE_BLUE, (Vec2){20, -20}).distance));
    routes_destroy(routes);
    walls_destroy(walls);
    map_free(&map);
}

/* A fence, or a wall 6 m thick, right across the field, with one gap. */
static Map gap_map(Vec2 middle, Vec2 along, float width, bool is_thick)
{
    Map map = {.size = {60, 60}, .house_count = 1};
    map.houses[0] = (House){vec2_mul_add(middle, 18, vec2_left(along)), 3, 0, TRIBE_NONE};
    map_add_flock(&map, 1, TRIBE_NONE);
    for (int side = -1; side <= 1; side += 2) {
        const Vec2 near = vec2_mul_add(middle, (float)side * width / 2, along);
        const Vec2 far = vec2_mul_add(middle, (float)side * 50, along);
        const Vec2 depth = vec2_scale(vec2_left(along), 6);
        const Vec2 points[] = {near, far, vec2_add(far, depth), vec2_add(near, depth)};
        map_add_outline(&map, is_thick ? SHAPE_POLYGON : SHAPE_FENCE, points, is_thick ? 4 : 2);
    }
    return map;
}

TEST(sheep_have_a_way_through_any_gap_that_they_fit_and_excavators_do_not)
{
    static const float widths[] = {0.8F, 1, 1.3F, 0.5F, 0.3F};
    Random random = {5};
    for (int i = 0; i < 200; i++) {
        const bool is_square = i % 3 == 0; /* and then on whole or half metres */
        const Vec2 along =
            is_square ? (Vec2){0, 1} : vec2_from_angle(random_between(&random, 0, 7));
        const Vec2 middle =
            is_square ? (Vec2){(float)(i % 7) / 2, (float)(i % 11) / 2} : random_point(&random, 4);
        const float width = widths[i % COUNT_OF(widths)];
        Map map = gap_map(middle, along, width, i % 2);
        Walls *walls = walls_create(&map);
        Routes *routes = routes_create(walls);
        Pathfinder *pathfinder = pathfinder_create(&routes->terrain);
        const Vec2 start = vec2_mul_add(vec2_mul_add(middle, -12, vec2_left(along)), 9, along);
        assert_false(pathfinder_connects(pathfinder, start, map.houses[0].position));
        assert_true(
            pathfinder_connects(pathfinder, start, vec2_mul_add(middle, -1, vec2_left(along))));
        CHECK(isinf(routes_way(routes, TRIBE_NONE, start).distance) == (width < 0.6F), "case %d",
              i);
        Vec2 at = start;
        for (int step = 0; width > 0.6F && vec2_distance(at, middle) > 1.2F; step++) {
            at = vec2_mul_add(at, 0.1F, routes_way(routes, TRIBE_NONE, at).direction);
            CHECK(step < 300, "case %d does not lead to the gap", i);
        }
        pathfinder_destroy(pathfinder);
        routes_destroy(routes);
        walls_destroy(walls);
        map_free(&map);
    }
}

static float path_clearance(const Path *path, Vec2 point)
{
    float min = INFINITY;
    for (int i = 0; i < path->count; i++) {
        min = min_float(min, vec2_distance(path->points[i], point));
    }
    return min;
}

TEST(a_path_leads_through_the_gate_and_round_the_sheep)
{
    Map map = gate_map();
    Walls *walls = walls_create(&map);
    NavGrid nav_grid;
    nav_grid_init(&nav_grid, walls);
    Pathfinder *pathfinder = pathfinder_create(&nav_grid);
    Path path;
    pathfinder_find(pathfinder, (Vec2){-5, 2}, (Vec2){5, 2}, PATH_CAREFUL_WEIGHT, &path);
    assert_between(path_clearance(&path, (Vec2){0, 16}), 0, 2);
    assert_between(path_clearance(&path, (Vec2){5, 2}), 0, 2.5);

    pathfinder_avoid_sheep(pathfinder, (Vec2){-20, 0});
    pathfinder_find(pathfinder, (Vec2){-20, -15}, (Vec2){-20, 15}, PATH_CAREFUL_WEIGHT, &path);
    assert_between(path_clearance(&path, (Vec2){-20, 0}), 7, 15);
    pathfinder_destroy(pathfinder);
    nav_grid_free(&nav_grid);
    walls_destroy(walls);
    map_free(&map);
}

/* Long fences and rocks, many of which reach beyond the field. */
static Map tangled_map(Random *random, float size)
{
    Map map = {.size = {size, size / 2}};
    for (int i = 0; i < 300; i++) {
        Vec2 points[] = {random_point(random, 0.6F * size), random_point(random, 0.6F * size)};
        points[1].y = i % 10 == 0 ? points[0].y : points[1].y;
        map_add_outline(&map, SHAPE_FENCE, points, 2);
        map_add_circle(&map, random_point(random, 0.6F * size), size / 100);
    }
    return map;
}

TEST(the_grid_gives_the_same_bits_as_the_tree_for_less_work)
{
    Random random = {2};
    static const float sizes[] = {30, 500, MAP_MAX_SIZE};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        Map map = tangled_map(&random, sizes[i]);
        Walls *walls = walls_create(&map);
        Walls tree = *walls;
        tree.grid = NULL;
        assert_between(walls_mean_tests(walls, 0.5F), 1, walls_mean_tests(&tree, 0.5F) / 4);
        for (int j = 0; j < 20000; j++) {
            const Wall *wall = &walls->walls[random_below(&random, walls->wall_count)];
            const Vec2 at = vec2_mul_add(vec2_add(wall->start, random_point(&random, 1)),
                                         random_unit(&random) * wall->length, wall->direction);
            assert_true(walls_clearance(walls, at, 1, NO_TRIBES) ==
                        walls_clearance(&tree, at, 1, NO_TRIBES));
            Vec2 moves[2];
            moves[0] = moves[1] = random_point(&random, 0.3F);
            Slide slide = {.walls = walls, .position = at, .radius = 0.3F, .push_out = 0.06F};
            const bool has_moved = slide_move(&slide, &moves[0]);
            slide.walls = &tree;
            assert_int_equal(slide_move(&slide, &moves[1]), has_moved);
            assert_memory_equal(&moves[0], &moves[1], sizeof moves[0]);
        }
        walls_destroy(walls);
        map_free(&map);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tree_finds_the_same_nearest_wall_as_a_loop),
        cmocka_unit_test(the_grid_gives_the_same_bits_as_the_tree_for_less_work),
        cmocka_unit_test(a_path_is_clear_just_when_every_point_on_it_is),
        cmocka_unit_test(a_slide_never_touches_a_wall_and_leaves_a_free_move_alone),
        cmocka_unit_test(a_concave_polygon_holds_its_arms_and_not_the_bay_between_them),
        cmocka_unit_test(the_way_home_leads_through_the_gate_from_anywhere_behind_the_fence),
        cmocka_unit_test(sheep_have_a_way_through_any_gap_that_they_fit_and_excavators_do_not),
        cmocka_unit_test(a_path_leads_through_the_gate_and_round_the_sheep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
