#include "bot/pathfinder.h"

#include <string.h>

#include "base/memory.h"
#include "base/min_heap.h"
#include "world/excavator.h"

enum { SHEEP_COST = 8, BLOCK_COST = 100, STAMP_SPACING = 2 };

static const float sheep_radius = 10;

struct Pathfinder {
    const NavGrid *grid;
    uint8_t *penalty; /* the extra cost of a metre in each cell */
    bool *stamped;    /* so that a tight flock is stamped a few times, not once a sheep */
    float *cost;
    int *came_from;
    MinHeap open;
};

Pathfinder *pathfinder_create(const NavGrid *grid)
{
    Pathfinder *finder = NEW(Pathfinder, 1);
    finder->grid = grid;
    finder->penalty = NEW(uint8_t, grid->cell_count);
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
        min_heap_free(&finder->open);
        free(finder);
    }
}

void pathfinder_clear(Pathfinder *finder)
{
    memset(finder->penalty, 0, (size_t)finder->grid->cell_count);
    memset(finder->stamped, 0, (size_t)finder->grid->cell_count);
}

/* A cone of cost: `peak` at the cell, and 0 at `radius`. */
static void stamp(Pathfinder *finder, int cell, float radius, float peak)
{
    const NavGrid *grid = finder->grid;
    const int reach = (int)(radius / grid->cell_size);
    const int column = cell % grid->columns;
    const int row = cell / grid->columns;
    for (int y = max_int(row - reach, 0); y <= min_int(row + reach, grid->rows - 1); y++) {
        for (int x = max_int(column - reach, 0); x <= min_int(column + reach, grid->columns - 1);
             x++) {
            float distance =
                vec2_length((Vec2){(float)(x - column), (float)(y - row)}) * grid->cell_size;
            uint8_t *cost = &finder->penalty[y * grid->columns + x];
            *cost = (uint8_t)max_int(*cost, (int)(peak * (1 - distance / radius) + 0.5F));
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
        stamp(finder, cell, sheep_radius, SHEEP_COST);
    }
}

void pathfinder_block(Pathfinder *finder, Vec2 excavator)
{
    stamp(finder, nav_grid_cell_at(finder->grid, excavator), 2 * EXCAVATOR_RADIUS + 1, BLOCK_COST);
}

static float step_cost(const Pathfinder *finder, int cell, int direction)
{
    const NavGrid *grid = finder->grid;
    float wall_overlap = max_float(EXCAVATOR_RADIUS + 1 - grid->clearance[cell], 0);
    return grid->cell_size * (direction < NAV_GRID_SIDES ? 1 : 1.414F) *
           (1 + 3 * wall_overlap + (float)finder->penalty[cell]);
}

/* A*. Returns the cell that it reached nearest to `to`. */
static int search(Pathfinder *finder, int start, Vec2 to)
{
    const NavGrid *grid = finder->grid;
    const float min_clearance = EXCAVATOR_RADIUS - 0.25F * grid->cell_size;
    const float heuristic_weight = 1.3F;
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
            if (next < 0 || grid->clearance[next] < min_clearance) {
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

void pathfinder_find(Pathfinder *finder, Vec2 from, Vec2 to, Path *path)
{
    const int end = search(finder, nav_grid_locate(finder->grid, from), to);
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
