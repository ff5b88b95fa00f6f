#include "scene/bridges.h"

enum { MAX_TESTS = 20000 };

static const float min_side = 2, max_width = 14, max_length = 60, max_skew = 3, bank = 1.5F;

static bool is_rail(const Map *map, const Wall *wall)
{
    return wall->length >= min_side && wall->length <= max_length &&
           wall->solid < map->obstacle_count && map->obstacles[wall->solid].shape == SHAPE_FENCE;
}

static bool is_water(const Map *map, Vec2 point, int *tests)
{
    *tests += (map->obstacle_count + map->point_count) / 4;
    for (int i = 0; i < map->obstacle_count; i++) {
        const Obstacle *it = &map->obstacles[i];
        if (map_obstacle_look(it) == LOOK_POND && map_obstacle_contains(map, it, point)) {
            return true;
        }
    }
    return false;
}

static bool is_bridge(const Map *map, const Wall *a, const Wall *b, Bridge *bridge, int *tests)
{
    const bool is_reversed = vec2_dot(a->direction, b->direction) < 0;
    const float offset = vec2_cross(a->direction, vec2_sub(b->start, a->start));
    const int first = offset < 0;
    const Vec2 left = vec2_left(a->direction);
    bridge->rails[first][0] = a->start;
    bridge->rails[first][1] = vec2_mul_add(a->start, a->length, a->direction);
    bridge->rails[!first][is_reversed] = b->start;
    bridge->rails[!first][!is_reversed] = vec2_mul_add(b->start, b->length, b->direction);
    for (int i = 0; i < 2; i++) {
        const Vec2 across = vec2_sub(bridge->rails[1][i], bridge->rails[0][i]);
        const float width = vec2_dot(across, left);
        if (width < min_side || width > max_width ||
            fabsf(vec2_dot(across, a->direction)) > max_skew) {
            return false;
        }
    }
    const Vec2 right_middle = vec2_lerp(bridge->rails[0][0], bridge->rails[0][1], 0.5F);
    const Vec2 left_middle = vec2_lerp(bridge->rails[1][0], bridge->rails[1][1], 0.5F);
    return is_water(map, vec2_mul_add(right_middle, -bank, left), tests) &&
           is_water(map, vec2_mul_add(left_middle, bank, left), tests);
}

int bridges_find(const Walls *walls, Box box, Bridge bridges[BRIDGES_MAX])
{
    int count = 0;
    int tests = 0;
    WallSearch search = walls_search(walls, box);
    for (const Wall *a; tests < MAX_TESTS && (a = walls_next(&search));) {
        if (!is_rail(walls->map, a)) {
            continue;
        }
        WallSearch near = walls_search(walls, box_around(a->start, max_width + max_skew));
        for (const Wall *b;
             count < BRIDGES_MAX && tests++ < MAX_TESTS && (b = walls_next(&near));) {
            count += b > a && is_rail(walls->map, b) &&
                     is_bridge(walls->map, a, b, &bridges[count], &tests);
        }
        tests += near.tests;
    }
    return count;
}
