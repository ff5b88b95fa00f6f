#include "bot/pathfinder.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "base/min_heap.h"
#include "world/excavator.h"

enum { SHEEP_COST = 8, BLOCK_COST = 100, STAMP_SPACING = 2 };

static const float sheep_radius = 10;

/* In cells, which are at least 1 m wide. A cone's rows are stamped in whole chunks. */
enum { MAX_REACH = 10, CHUNK = 16, CONE_WIDTH = 2 * CHUNK };

/* Extra costs that fall from a peak at the middle cell to 0. */
typedef struct Cone {
    int reach;
    uint8_t costs[2 * MAX_REACH + 1][CONE_WIDTH];
} Cone;

struct Pathfinder {
    const NavGrid *grid;
    Cone sheep_cone, block_cone;
    uint8_t *penalty; /* the extra cost of a metre in each cell, with a margin for the cones */
    bool *stamped;    /* so that a tight flock is stamped a few times, not once a sheep */
    float *cost;
    int *came_from;
    MinHeap open;
    int *regions; /* by cell, from 1, or 0 in none; NULL until first asked for */
};

static Cone make_cone(float cell_size, float radius, float peak)
{
    Cone cone = {.reach = (int)(radius / cell_size)};
    assert(cone.reach <= MAX_REACH);
    for (int y = -cone.reach; y <= cone.reach; y++) {
        for (int x = -cone.reach; x <= cone.reach; x++) {
            float distance = vec2_length((Vec2){(float)x, (float)y}) * cell_size;
            cone.costs[cone.reach + y][cone.reach + x] =
                (uint8_t)max_int(0, (int)(peak * (1 - distance / radius) + 0.5F));
        }
    }
    return cone;
}

static size_t penalty_size(const NavGrid *grid)
{
    return (size_t)(grid->columns + MAX_REACH) * (size_t)(grid->rows + 2 * MAX_REACH + 1) +
           CONE_WIDTH;
}

static uint8_t *penalty_at(const Pathfinder *finder, int column, int row)
{
    const ptrdiff_t stride = finder->grid->columns + MAX_REACH;
    return finder->penalty + (row + MAX_REACH) * stride + column + MAX_REACH;
}

Pathfinder *pathfinder_create(const NavGrid *grid)
{
    Pathfinder *finder = NEW(Pathfinder, 1);
    finder->grid = grid;
    finder->sheep_cone = make_cone(grid->cell_size, sheep_radius, SHEEP_COST);
    finder->block_cone = make_cone(grid->cell_size, 2 * EXCAVATOR_RADIUS + 1, BLOCK_COST);
    finder->penalty = NEW(uint8_t, penalty_size(grid));
    finder->stamped = NEW(bool, grid->cell_count);
    finder->cost = NEW(float, grid->cell_count);
    finder->came_from = NEW(int, grid->cell_count);
    return finder;
}

void pathfinder_destroy(Pathfinder *finder)
{
    if (finder) {
        free(finder->penalty);
        free(finder->stamped);
        free(finder->cost);
        free(finder->came_from);
        free(finder->regions);
        min_heap_free(&finder->open);
        free(finder);
    }
}

void pathfinder_clear(Pathfinder *finder)
{
    memset(finder->penalty, 0, penalty_size(finder->grid));
    memset(finder->stamped, 0, (size_t)finder->grid->cell_count);
}

static void raise_chunk(uint8_t *restrict costs, const uint8_t *restrict least)
{
#pragma GCC unroll 1 /* unrolled, it is not vectorised */
    for (int i = 0; i < CHUNK; i++) {
        costs[i] = costs[i] > least[i] ? costs[i] : least[i];
    }
}

static void stamp(Pathfinder *finder, int cell, const Cone *cone)
{
    const int reach = cone->reach;
    const int columns = finder->grid->columns;
    uint8_t *costs = penalty_at(finder, cell % columns - reach, cell / columns - reach);
    for (int y = 0; y <= 2 * reach; y++, costs += columns + MAX_REACH) {
        raise_chunk(costs, cone->costs[y]);
        if (2 * reach >= CHUNK) {
            raise_chunk(costs + CHUNK, cone->costs[y] + CHUNK);
        }
    }
}

void pathfinder_avoid_sheep(Pathfinder *finder, Vec2 sheep)
{
    const NavGrid *grid = finder->grid;
    int cell = nav_grid_cell_at(grid, sheep);
    int patch = cell - cell % grid->columns % STAMP_SPACING -
                cell / grid->columns % STAMP_SPACING * grid->columns;
    if (!finder->stamped[patch]) {
        finder->stamped[patch] = true;
        stamp(finder, cell, &finder->sheep_cone);
    }
}

void pathfinder_block(Pathfinder *finder, Vec2 excavator)
{
    stamp(finder, nav_grid_cell_at(finder->grid, excavator), &finder->block_cone);
}

static bool is_drivable(const NavGrid *grid, int cell)
{
    return grid->clearance[cell] >= EXCAVATOR_RADIUS - 0.25F * grid->cell_size;
}

/* Breadth first from the cells of the queue between `next` and `end`. Returns its new end. */
static int flood(Pathfinder *finder, int *queue, int next, int end, bool is_driving)
{
    for (; next < end; next++) {
        for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
            const int cell = nav_grid_neighbour(finder->grid, queue[next], direction);
            if (cell >= 0 && !finder->regions[cell] &&
                (!is_driving || is_drivable(finder->grid, cell))) {
                finder->regions[cell] = finder->regions[queue[next]];
                queue[end++] = cell;
            }
        }
    }
    return end;
}

/* Ground too narrow to drive on belongs to the nearest region. */
static void find_regions(Pathfinder *finder)
{
    int *queue = finder->came_from;
    int end = 0;
    finder->regions = NEW(int, finder->grid->cell_count);
    for (int cell = 0; cell < finder->grid->cell_count; cell++) {
        if (!finder->regions[cell] && is_drivable(finder->grid, cell)) {
            finder->regions[cell] = cell + 1;
            queue[end] = cell;
            end = flood(finder, queue, end, end + 1, true);
        }
    }
    flood(finder, queue, 0, end, false);
}

bool pathfinder_connects(Pathfinder *finder, Vec2 from, Vec2 to)
{
    if (!finder->regions) {
        find_regions(finder);
    }
    return finder->regions[nav_grid_locate(finder->grid, from)] ==
           finder->regions[nav_grid_locate(finder->grid, to)];
}

static float step_cost(const Pathfinder *finder, int cell, int direction)
{
    const NavGrid *grid = finder->grid;
    float wall_overlap = max_float(EXCAVATOR_RADIUS + 1 - grid->clearance[cell], 0);
    uint8_t penalty = *penalty_at(finder, cell % grid->columns, cell / grid->columns);
    return grid->cell_size * (direction < NAV_GRID_SIDES ? 1 : 1.414F) *
           (1 + 3 * wall_overlap + (float)penalty);
}

/* A*. Returns the cell that it reached nearest to `to`. */
static int search(Pathfinder *finder, int start, Vec2 to, float heuristic_weight)
{
    const NavGrid *grid = finder->grid;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        finder->cost[cell] = INFINITY;
    }
    finder->cost[start] = 0;
    finder->came_from[start] = -1;
    finder->open.count = 0;
    min_heap_push(&finder->open, start, 0);

    int best = start;
    float best_distance = INFINITY;
    for (MinHeapItem item; min_heap_pop(&finder->open, &item);) {
        float cost = finder->cost[item.cell];
        if (cost < 0) {
            continue;
        }
        finder->cost[item.cell] = -1; /* settled */
        Vec2 centre = nav_grid_centre(grid, item.cell);
        float distance = vec2_distance(centre, to);
        if (distance < EXCAVATOR_RADIUS + grid->cell_size &&
            walls_path_is_clear(grid->walls, centre, to, 0, NO_TRIBES)) {
            return item.cell;
        }
        if (distance < best_distance) {
            best = item.cell;
            best_distance = distance;
        }
        for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
            int next = nav_grid_neighbour(grid, item.cell, direction);
            if (next < 0 || !is_drivable(grid, next)) {
                continue;
            }
            float next_cost = cost + step_cost(finder, next, direction);
            if (next_cost < finder->cost[next]) {
                finder->cost[next] = next_cost;
                finder->came_from[next] = item.cell;
                min_heap_push(&finder->open, next,
                              next_cost + heuristic_weight *
                                              vec2_distance(nav_grid_centre(grid, next), to));
            }
        }
    }
    return best;
}

void pathfinder_find(Pathfinder *finder, Vec2 from, Vec2 to, float heuristic_weight, Path *path)
{
    const int end = search(finder, nav_grid_locate(finder->grid, from), to, heuristic_weight);
    int length = 0;
    for (int cell = end; cell >= 0; cell = finder->came_from[cell]) {
        length++;
    }
    path->count = min_int(length, PATH_MAX_POINTS);
    for (int cell = end; cell >= 0; cell = finder->came_from[cell]) {
        if (--length < PATH_MAX_POINTS) {
            path->points[length] = nav_grid_centre(finder->grid, cell);
        }
    }
}
