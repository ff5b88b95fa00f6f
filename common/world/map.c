#include "world/map.h"

#include <string.h>

#include "base/memory.h"

const char *const tribe_names[] = {"none", "red", "blue", NULL};
const char *const shape_names[] = {"circle", "polygon", "fence", NULL};
const char *const obstacle_kind_names[] = {"obstacle", "fence", "pond", "rock", NULL};

void map_free(Map *map)
{
    free(map->obstacles);
    free(map->points);
    free(map->flocks);
    *map = (Map){0};
}

static Obstacle *add_obstacle(Map *map, Obstacle obstacle)
{
    RESERVE(map->obstacles, map->obstacle_capacity, map->obstacle_count + 1);
    map->obstacles[map->obstacle_count] = obstacle;
    return &map->obstacles[map->obstacle_count++];
}

Obstacle *map_add_circle(Map *map, Vec2 position, float radius)
{
    return add_obstacle(map,
                        (Obstacle){.shape = SHAPE_CIRCLE, .position = position, .radius = radius});
}

Obstacle *map_add_outline(Map *map, Shape shape, const Vec2 *points, int count)
{
    Obstacle *added = add_obstacle(
        map, (Obstacle){.shape = shape, .first_point = map->point_count, .point_count = count});
    RESERVE(map->points, map->point_capacity, map->point_count + count);
    memcpy(map->points + map->point_count, points, (size_t)count * sizeof *points);
    map->point_count += count;
    return added;
}

void map_add_flock(Map *map, int count, Tribe tribe)
{
    MapFlock flock = {map_sheep_count(map) + count, tribe};
    if (map->flock_count == 0 || map->flocks[map->flock_count - 1].tribe != tribe) {
        RESERVE(map->flocks, map->flock_capacity, map->flock_count + 1);
        map->flock_count++;
    }
    map->flocks[map->flock_count - 1] = flock;
}

int map_sheep_count(const Map *map)
{
    return map->flock_count > 0 ? map->flocks[map->flock_count - 1].end_id : 0;
}

TribeSet map_tribes(const Map *map)
{
    TribeSet tribes = NO_TRIBES;
    for (int i = 0, first_id = 0; i < map->flock_count; first_id = map->flocks[i++].end_id) {
        tribes |= map->flocks[i].end_id > first_id ? TRIBE_BIT(map->flocks[i].tribe) : NO_TRIBES;
    }
    return tribes;
}

Tribe map_sheep_tribe(const Map *map, int sheep_id)
{
    int low = 0;
    int high = map->flock_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (map->flocks[middle].end_id <= sheep_id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < map->flock_count ? map->flocks[low].tribe : TRIBE_NONE;
}

const House *map_nearest_house(const Map *map, Vec2 point, Tribe tribe)
{
    const House *nearest = NULL;
    float shortest = INFINITY;
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        float distance = vec2_distance(house->position, point);
        if (map_house_takes(house, tribe) && distance < shortest) {
            nearest = house;
            shortest = distance;
        }
    }
    return nearest;
}

bool map_obstacle_contains(const Map *map, const Obstacle *obstacle, Vec2 point)
{
    if (obstacle->shape != SHAPE_POLYGON) {
        return obstacle->shape == SHAPE_CIRCLE &&
               vec2_distance(point, obstacle->position) < obstacle->radius;
    }
    /* A ray towards +x crosses the outline an odd number of times from inside. */
    bool inside = false;
    for (int edge = 0; edge < obstacle->point_count; edge++) {
        inside ^= map_ray_crosses_edge(map, obstacle, edge, point);
    }
    return inside;
}

ObstacleLook map_obstacle_look(const Obstacle *obstacle)
{
    const float max_tree_radius = 1.6F;
    const float max_rock_radius = 3.5F;
    if (obstacle->shape == SHAPE_FENCE) {
        return LOOK_FENCE;
    }
    if (obstacle->kind == OBSTACLE_POND || obstacle->kind == OBSTACLE_ROCK) {
        return obstacle->kind == OBSTACLE_POND ? LOOK_POND : LOOK_ROCK;
    }
    if (obstacle->shape == SHAPE_POLYGON) {
        return obstacle->point_count <= 4 ? LOOK_ROCK : LOOK_POND;
    }
    if (obstacle->radius <= max_tree_radius) {
        return LOOK_TREE;
    }
    return obstacle->radius <= max_rock_radius ? LOOK_ROCK : LOOK_POND;
}

Box map_obstacle_box(const Map *map, const Obstacle *obstacle)
{
    if (obstacle->shape == SHAPE_CIRCLE) {
        return box_around(obstacle->position, obstacle->radius);
    }
    const Vec2 *points = map->points + obstacle->first_point;
    Box box = box_around(points[0], 0);
    for (int i = 1; i < obstacle->point_count; i++) {
        box = box_union(box, box_around(points[i], 0));
    }
    return box;
}
