#include "bot/pathfinder.h"

#include <string.h>

#include "base/memory.h"
#include "base/min_heap.h"
#include "world/excavator.h"

enum { SHUN_COST = 8, BLOCK_COST = 100, STAMP_SPACING = 2 };

static const float shun_radius = 10;

struct Pathfinder {
    const NavGrid *nav_grid;
    uint8_t *shunned; /* the extra cost of a metre in each cell */
    bool *stamped;    /* so that a tight flock is stamped a few times, not once a sheep */
    float *cost;
    int *came_from;
    MinHeap frontier;
};

Pathfinder *pathfinder_create(const NavGrid *nav_grid)
{
    Pathfinder *pathfinder = NEW(Pathfinder, 1);
    pathfinder->nav_grid = nav_grid;
    pathfinder->shunned = NEW(uint8_t, nav_grid->cell_count);
    pathfinder->stamped = NEW(bool, nav_grid->cell_count);
    pathfinder->cost = NEW(float, nav_grid->cell_count);
    pathfinder->came_from = NEW(int, nav_grid->cell_count);
    return pathfinder;
}

void pathfinder_destroy(Pathfinder *pathfinder)
{
    if (pathfinder) {
        free(pathfinder->shunned);
        free(pathfinder->stamped);
        free(pathfinder->cost);
        free(pathfinder->came_from);
        min_heap_free(&pathfinder->frontier);
        free(pathfinder);
    }
}

void pathfinder_clear(Pathfinder *pathfinder)
{
    memset(pathfinder->shunned, 0, (size_t)pathfinder->nav_grid->cell_count);
    memset(pathfinder->stamped, 0, (size_t)pathfinder->nav_grid->cell_count);
}

/* A cone of cost: `peak` at the cell, and nothing at `radius`. */
static void stamp(Pathfinder *pathfinder, int cell, float radius, float peak)
{
    const NavGrid *nav_grid = pathfinder->nav_grid;
    const int reach = (int)(radius / nav_grid->cell_size);
    const int column = cell % nav_grid->columns;
    const int row = cell / nav_grid->columns;
    for (int y = max_int(row - reach, 0); y <= min_int(row + reach, nav_grid->rows - 1); y++) {
        for (int x = max_int(column - reach, 0);
             x <= min_int(column + reach, nav_grid->columns - 1); x++) {
            float distance =
                vec2_length((Vec2){(float)(x - column), (float)(y - row)}) * nav_grid->cell_size;
            uint8_t *cost = &pathfinder->shunned[y * nav_grid->columns + x];
            *cost = (uint8_t)max_int(*cost, (int)(peak * (1 - distance / radius) + 0.5F));
        }
    }
}

void pathfinder_avoid_sheep(Pathfinder *pathfinder, Vec2 sheep)
{
    const NavGrid *nav_grid = pathfinder->nav_grid;
    int cell = nav_grid_cell_at(nav_grid, sheep);
    int patch = cell - cell % nav_grid->columns % STAMP_SPACING -
                cell / nav_grid->columns % STAMP_SPACING * nav_grid->columns;
    if (!pathfinder->stamped[patch]) {
        pathfinder->stamped[patch] = true;
        stamp(pathfinder, cell, shun_radius, SHUN_COST);
    }
}

void pathfinder_block(Pathfinder *pathfinder, Vec2 excavator)
{
    stamp(pathfinder, nav_grid_cell_at(pathfinder->nav_grid, excavator), 2 * EXCAVATOR_RADIUS + 1,
          BLOCK_COST);
}

static float step_cost(const Pathfinder *pathfinder, int cell, int direction)
{
    const NavGrid *nav_grid = pathfinder->nav_grid;
    float scraping = max_float(EXCAVATOR_RADIUS + 1 - nav_grid->clearance[cell], 0);
    return nav_grid->cell_size * (direction < NAV_GRID_SIDES ? 1 : 1.414F) *
           (1 + 3 * scraping + (float)pathfinder->shunned[cell]);
}

/* A*. Returns the cell that it reached nearest to `to`. */
static int search(Pathfinder *pathfinder, int start, Vec2 to)
{
    const NavGrid *nav_grid = pathfinder->nav_grid;
    const float min_clearance = EXCAVATOR_RADIUS - 0.25F * nav_grid->cell_size;
    const float eagerness = 1.3F;
    for (int cell = 0; cell < nav_grid->cell_count; cell++) {
        pathfinder->cost[cell] = INFINITY;
    }
    pathfinder->cost[start] = 0;
    pathfinder->came_from[start] = -1;
    pathfinder->frontier.count = 0;
    min_heap_push(&pathfinder->frontier, start, 0);

    int best = start;
    float best_distance = INFINITY;
    for (MinHeapItem item; min_heap_pop(&pathfinder->frontier, &item);) {
        float cost = pathfinder->cost[item.cell];
        if (cost < 0) {
            continue;
        }
        pathfinder->cost[item.cell] = -1; /* settled */
        Vec2 centre = nav_grid_centre(nav_grid, item.cell);
        float distance = vec2_distance(centre, to);
        if (distance < EXCAVATOR_RADIUS + nav_grid->cell_size &&
            walls_path_is_clear(nav_grid->walls, centre, to, 0, NO_TRIBES)) {
            return item.cell;
        }
        if (distance < best_distance) {
            best = item.cell;
            best_distance = distance;
        }
        for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
            int next = nav_grid_neighbour(nav_grid, item.cell, direction);
            if (next < 0 || nav_grid->clearance[next] < min_clearance) {
                continue;
            }
            float next_cost = cost + step_cost(pathfinder, next, direction);
            if (next_cost < pathfinder->cost[next]) {
                pathfinder->cost[next] = next_cost;
                pathfinder->came_from[next] = item.cell;
                min_heap_push(&pathfinder->frontier, next,
                              next_cost +
                                  eagerness * vec2_distance(nav_grid_centre(nav_grid, next), to));
            }
        }
    }
    return best;
}

void pathfinder_find(Pathfinder *pathfinder, Vec2 from, Vec2 to, Path *path)
{
    const int end = search(pathfinder, nav_grid_locate(pathfinder->nav_grid, from), to);
    int length = 0;
    for (int cell = end; cell >= 0; cell = pathfinder->came_from[cell]) {
        length++;
    }
    path->count = min_int(length, PATH_MAX_POINTS);
    for (int cell = end; cell >= 0; cell = pathfinder->came_from[cell]) {
        if (--length < PATH_MAX_POINTS) {
            path->points[length] = nav_grid_centre(pathfinder->nav_grid, cell);
        }
    }
}
