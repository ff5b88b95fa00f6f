#include "world/route.h"

#include "base/memory.h"
#include "base/min_heap.h"
#include "world/excavator.h"

static const Way no_way = {INFINITY, {0, 0}};

/* The cost of crossing a cell. A flock needs elbow room, and a gap that a machine cannot follow
 * it through is a last resort. */
static float crossing_cost(const Terrain *terrain, int cell)
{
    float clearance = terrain->clearance[cell];
    float hemmed = max_float(1 - clearance / TERRAIN_OPEN, 0);
    bool too_narrow = clearance + terrain->cell_size / 2 < EXCAVATOR_RADIUS;
    return terrain->cell_size * (1 + 2.5F * hemmed * hemmed + (too_narrow ? 3.0F : 0));
}

/* The nearer of the two linked cells along one axis; `sign` is the way to it. */
static float nearer_side(const Terrain *terrain, const Way *ways, int cell, int axis, float *sign)
{
    int ahead = terrain_neighbour(terrain, cell, axis);
    int behind = terrain_neighbour(terrain, cell, axis + 2);
    float forwards = ahead >= 0 ? ways[ahead].distance : INFINITY;
    float backwards = behind >= 0 ? ways[behind].distance : INFINITY;
    *sign = forwards < backwards ? 1 : -1;
    return min_float(forwards, backwards);
}

/* Fast marching: a front arrives from between two sides, so ways are not tied to the axes. */
static Way arrive(const Terrain *terrain, const Way *ways, int cell)
{
    Vec2 sign;
    float x = nearer_side(terrain, ways, cell, 0, &sign.x);
    float y = nearer_side(terrain, ways, cell, 1, &sign.y);
    float cost = crossing_cost(terrain, cell);
    float distance = fabsf(x - y) < cost ? (x + y + sqrtf(2 * cost * cost - (x - y) * (x - y))) / 2
                                         : min_float(x, y) + cost;
    Vec2 slope = {sign.x * max_float(distance - x, 0), sign.y * max_float(distance - y, 0)};
    return (Way){distance, vec2_unit(slope)};
}

static void start_at_houses(const Terrain *terrain, Tribe tribe, Way *ways, Frontier *frontier)
{
    const Map *map = terrain->walls->map;
    const float near = 2 * terrain->cell_size;
    for (int cell = 0; cell < terrain->cell_count; cell++) {
        ways[cell] = no_way;
        Vec2 centre = terrain_centre(terrain, cell);
        for (int i = 0; terrain->clearance[cell] < near && i < map->house_count; i++) {
            const House *house = &map->houses[i];
            Vec2 direction = vec2_unit(vec2_sub(house->position, centre));
            float distance = max_float(vec2_distance(centre, house->position) - house->radius, 0);
            if (map_house_takes(house, tribe) && distance < min_float(near, ways[cell].distance) &&
                walls_path_is_clear(terrain->walls, centre,
                                    vec2_mul_add(centre, distance, direction), 0,
                                    TRIBE_BIT(tribe))) {
                ways[cell] = (Way){distance, direction};
                frontier_push(frontier, cell, distance);
            }
        }
    }
}

static Way *march(const Terrain *terrain, Tribe tribe)
{
    Way *ways = NEW(Way, terrain->cell_count);
    Frontier frontier = {0};
    start_at_houses(terrain, tribe, ways, &frontier);
    for (FrontierItem item; frontier_pop(&frontier, &item);) {
        for (int side = 0; side < TERRAIN_SIDES && item.cost == ways[item.cell].distance; side++) {
            int cell = terrain_neighbour(terrain, item.cell, side);
            if (cell < 0 || ways[cell].distance <= item.cost) {
                continue;
            }
            Way way = arrive(terrain, ways, cell);
            if (way.distance < ways[cell].distance) {
                ways[cell] = way;
                frontier_push(&frontier, cell, way.distance);
            }
        }
    }
    frontier_free(&frontier);
    return ways;
}

Routes *routes_create(const Walls *walls)
{
    const Map *map = walls->map;
    if (map->house_count == 0) {
        return NULL;
    }
    Routes *routes = NEW(Routes, 1);
    terrain_init(&routes->terrain, walls);
    for (int i = 0; i < map->flock_count; i++) {
        Tribe tribe = map->flocks[i].tribe;
        if (!routes->ways[tribe] && map_nearest_house(map, (Vec2){0, 0}, tribe)) {
            routes->ways[tribe] = march(&routes->terrain, tribe);
        }
    }
    return routes;
}

void routes_destroy(Routes *routes)
{
    if (routes) {
        for (int tribe = 0; tribe < TRIBE_COUNT; tribe++) {
            free(routes->ways[tribe]);
        }
        terrain_free(&routes->terrain);
        free(routes);
    }
}

Way routes_way(const Routes *routes, Tribe tribe, Vec2 point)
{
    const Way *ways = routes->ways[tribe];
    return ways ? ways[terrain_locate(&routes->terrain, point)] : no_way;
}
