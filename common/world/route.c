#include "world/route.h"

#include "base/memory.h"
#include "base/min_heap.h"
#include "world/excavator.h"
#include "world/gaps.h"

static const Way no_way = {INFINITY, {0, 0}};
static const float single_file_width = 1.5F;
static const float gap_cost = 6; /* of a metre, much as crossing_cost gives beside a wall */

/* A flock needs room, and a gap too narrow for an excavator is a last resort. */
static float crossing_cost(const NavGrid *grid, int cell)
{
    float clearance = grid->clearance[cell];
    float hemmed = max_float(1 - clearance / NAV_GRID_MAX_CLEARANCE, 0);
    bool too_narrow = clearance + grid->cell_size / 2 < EXCAVATOR_RADIUS;
    return grid->cell_size * (1 + 2.5F * hemmed * hemmed + (too_narrow ? 3.0F : 0));
}

/* The lower distance of the two linked cells along one axis; `sign` is the direction to that
 * cell. */
static float nearer_side(const NavGrid *grid, const Way *ways, int cell, int axis, float *sign)
{
    int ahead = nav_grid_neighbour(grid, cell, axis);
    int behind = nav_grid_neighbour(grid, cell, axis + 2);
    float forwards = ahead >= 0 ? ways[ahead].distance : INFINITY;
    float backwards = behind >= 0 ? ways[behind].distance : INFINITY;
    *sign = forwards < backwards ? 1 : -1;
    return min_float(forwards, backwards);
}

/* The eikonal update uses both axes at once, so directions are not tied to them. */
static Way solve_cell(const NavGrid *grid, const Way *ways, int cell)
{
    Vec2 sign;
    float x = nearer_side(grid, ways, cell, 0, &sign.x);
    float y = nearer_side(grid, ways, cell, 1, &sign.y);
    float cost = crossing_cost(grid, cell);
    float distance = fabsf(x - y) < cost ? (x + y + sqrtf(2 * cost * cost - (x - y) * (x - y))) / 2
                                         : min_float(x, y) + cost;
    Vec2 slope = {sign.x * max_float(distance - x, 0), sign.y * max_float(distance - y, 0)};
    return (Way){distance, vec2_unit(slope)};
}

static void start_at_houses(const NavGrid *grid, Tribe tribe, Way *ways, MinHeap *frontier)
{
    const Map *map = grid->walls->map;
    const float near = 2 * grid->cell_size;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        ways[cell] = no_way;
        Vec2 centre = nav_grid_centre(grid, cell);
        for (int i = 0; grid->clearance[cell] < near && i < map->house_count; i++) {
            const House *house = &map->houses[i];
            Vec2 direction = vec2_unit(vec2_sub(house->position, centre));
            float distance = max_float(vec2_distance(centre, house->position) - house->radius, 0);
            if (map_house_takes(house, tribe) && distance < min_float(near, ways[cell].distance) &&
                walls_path_is_clear(grid->walls, centre, vec2_mul_add(centre, distance, direction),
                                    0, TRIBE_BIT(tribe))) {
                ways[cell] = (Way){distance, direction};
                min_heap_push(frontier, cell, distance);
            }
        }
    }
}

static void fast_march(const NavGrid *grid, Way *ways, MinHeap *frontier)
{
    for (MinHeapItem item; min_heap_pop(frontier, &item);) {
        for (int side = 0; side < NAV_GRID_SIDES && item.cost == ways[item.cell].distance; side++) {
            int cell = nav_grid_neighbour(grid, item.cell, side);
            if (cell < 0 || ways[cell].distance <= item.cost) {
                continue;
            }
            Way way = solve_cell(grid, ways, cell);
            if (way.distance < ways[cell].distance) {
                ways[cell] = way;
                min_heap_push(frontier, cell, way.distance);
            }
        }
    }
}

/* The middle of a gap that the grid's links may miss. */
typedef struct Portal {
    Vec2 position;
    float distance;
    bool is_single_file, is_open;
} Portal;

/* The distance home from `from` by a straight line to `to`, if that is under `known`. */
static float by_way_of(const NavGrid *grid, Vec2 from, Vec2 to, float onward, float known)
{
    const float distance = onward + gap_cost * vec2_distance(from, to);
    return distance < known && walls_path_is_clear(grid->walls, from, to, 0.1F, NO_TRIBES)
               ? distance
               : known;
}

/* The closed portal that is nearest home, or NULL if none has a way there. */
static Portal *next_portal(const NavGrid *grid, const Way *ways, Portal *portals, int count)
{
    Portal *best = NULL;
    for (Portal *it = portals; it < portals + count; it++) {
        int cells[NAV_GRID_BLOCK];
        const int near = isinf(it->distance) ? nav_grid_block(grid, it->position, cells) : 0;
        for (int i = 0; i < near; i++) {
            it->distance = by_way_of(grid, it->position, nav_grid_centre(grid, cells[i]),
                                     ways[cells[i]].distance, it->distance);
        }
        best = !it->is_open && it->distance < (best ? best->distance : INFINITY) ? it : best;
    }
    return best;
}

/* Leads the cells that still have no way through the gaps between them. A passage has a portal at
 * each end and each bend, so portals also lead to each other. */
static void march_through_gaps(const NavGrid *grid, Way *ways, MinHeap *frontier)
{
    Gap gaps[GAPS_MAX];
    Portal portals[GAPS_MAX];
    const int count = gaps_find(grid->walls, NAV_GRID_LEAST_GAP, 2 * grid->cell_size, gaps);
    for (int i = 0; i < count; i++) {
        portals[i] = (Portal){vec2_lerp(gaps[i].from, gaps[i].to, 0.5F), INFINITY,
                              vec2_distance(gaps[i].from, gaps[i].to) < single_file_width, false};
    }
    for (Portal *it; (it = next_portal(grid, ways, portals, count));) {
        it->is_open = true;
        for (Portal *other = portals; other < portals + count; other++) {
            other->distance =
                by_way_of(grid, other->position, it->position, it->distance, other->distance);
        }
        int cells[NAV_GRID_BLOCK];
        for (int i = nav_grid_block(grid, it->position, cells) - 1; i >= 0; i--) {
            const Vec2 centre = nav_grid_centre(grid, cells[i]);
            const float distance = by_way_of(grid, centre, it->position, it->distance, INFINITY);
            const Vec2 direction = vec2_unit(vec2_sub(it->position, centre));
            Way *way = &ways[cells[i]];
            if (isinf(distance)) {
                continue;
            }
            if (isinf(way->distance)) {
                *way = (Way){distance, direction};
                min_heap_push(frontier, cells[i], distance);
            } else if (it->is_single_file && way->distance > it->distance &&
                       vec2_dot(way->direction, direction) > 0.5F) {
                way->direction = direction; /* the grid's own link may graze a gatepost */
            }
        }
        fast_march(grid, ways, frontier);
    }
}

static Way *find_ways(const NavGrid *grid, Tribe tribe)
{
    Way *ways = NEW(Way, grid->cell_count);
    MinHeap frontier = {0};
    start_at_houses(grid, tribe, ways, &frontier);
    fast_march(grid, ways, &frontier);
    march_through_gaps(grid, ways, &frontier);
    min_heap_free(&frontier);
    return ways;
}

Routes *routes_create(const Walls *walls)
{
    const Map *map = walls->map;
    if (map->house_count == 0) {
        return NULL;
    }
    Routes *routes = NEW(Routes, 1);
    nav_grid_init(&routes->terrain, walls);
    for (int i = 0; i < map->flock_count; i++) {
        Tribe tribe = map->flocks[i].tribe;
        if (!routes->ways[tribe] && map_nearest_house(map, (Vec2){0, 0}, tribe)) {
            routes->ways[tribe] = find_ways(&routes->terrain, tribe);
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
        nav_grid_free(&routes->terrain);
        free(routes);
    }
}

Way routes_way(const Routes *routes, Tribe tribe, Vec2 point)
{
    const Way *ways = routes->ways[tribe];
    return ways ? ways[nav_grid_locate(&routes->terrain, point)] : no_way;
}
