#include "bot/pathfinder.h"

#include <string.h>

#include "base/memory.h"
#include "base/min_heap.h"
#include "world/excavator.h"

enum { SHUN_COST = 8, BLOCK_COST = 100, STAMP_SPACING = 2 };

static const float shun_radius = 10;

struct Pathfinder {
    const Terrain *terrain;
    uint8_t *shunned; /* the extra cost of a metre in each cell */
    bool *stamped;    /* so that a tight flock is stamped a few times, not once a sheep */
    float *cost;
    int *came_from;
    Frontier frontier;
};

Pathfinder *pathfinder_create(const Terrain *terrain)
{
    Pathfinder *pathfinder = NEW(Pathfinder, 1);
    pathfinder->terrain = terrain;
    pathfinder->shunned = NEW(uint8_t, terrain->cell_count);
    pathfinder->stamped = NEW(bool, terrain->cell_count);
    pathfinder->cost = NEW(float, terrain->cell_count);
    pathfinder->came_from = NEW(int, terrain->cell_count);
    return pathfinder;
}

void pathfinder_destroy(Pathfinder *pathfinder)
{
    if (pathfinder) {
        free(pathfinder->shunned);
        free(pathfinder->stamped);
        free(pathfinder->cost);
        free(pathfinder->came_from);
        frontier_free(&pathfinder->frontier);
        free(pathfinder);
    }
}

void pathfinder_clear(Pathfinder *pathfinder)
{
    memset(pathfinder->shunned, 0, (size_t)pathfinder->terrain->cell_count);
    memset(pathfinder->stamped, 0, (size_t)pathfinder->terrain->cell_count);
}

/* A cone of cost: `peak` at the cell, and nothing at `radius`. */
static void stamp(Pathfinder *pathfinder, int cell, float radius, float peak)
{
    const Terrain *terrain = pathfinder->terrain;
    const int reach = (int)(radius / terrain->cell_size);
    const int column = cell % terrain->columns;
    const int row = cell / terrain->columns;
    for (int y = max_int(row - reach, 0); y <= min_int(row + reach, terrain->rows - 1); y++) {
        for (int x = max_int(column - reach, 0); x <= min_int(column + reach, terrain->columns - 1);
             x++) {
            float distance =
                vec2_length((Vec2){(float)(x - column), (float)(y - row)}) * terrain->cell_size;
            uint8_t *cost = &pathfinder->shunned[y * terrain->columns + x];
            *cost = (uint8_t)max_int(*cost, (int)(peak * (1 - distance / radius) + 0.5F));
        }
    }
}

void pathfinder_shun(Pathfinder *pathfinder, Vec2 sheep)
{
    const Terrain *terrain = pathfinder->terrain;
    int cell = terrain_cell_at(terrain, sheep);
    int patch = cell - cell % terrain->columns % STAMP_SPACING -
                cell / terrain->columns % STAMP_SPACING * terrain->columns;
    if (!pathfinder->stamped[patch]) {
        pathfinder->stamped[patch] = true;
        stamp(pathfinder, cell, shun_radius, SHUN_COST);
    }
}

void pathfinder_block(Pathfinder *pathfinder, Vec2 machine)
{
    stamp(pathfinder, terrain_cell_at(pathfinder->terrain, machine), 2 * EXCAVATOR_RADIUS + 1,
          BLOCK_COST);
}

static float step_cost(const Pathfinder *pathfinder, int cell, int direction)
{
    const Terrain *terrain = pathfinder->terrain;
    float scraping = max_float(EXCAVATOR_RADIUS + 1 - terrain->clearance[cell], 0);
    return terrain->cell_size * (direction < TERRAIN_SIDES ? 1 : 1.414F) *
           (1 + 3 * scraping + (float)pathfinder->shunned[cell]);
}

/* A*. Returns the cell that it reached nearest to `to`. */
static int search(Pathfinder *pathfinder, int start, Vec2 to)
{
    const Terrain *terrain = pathfinder->terrain;
    const float least_clearance = EXCAVATOR_RADIUS - 0.25F * terrain->cell_size;
    const float eagerness = 1.3F;
    for (int cell = 0; cell < terrain->cell_count; cell++) {
        pathfinder->cost[cell] = INFINITY;
    }
    pathfinder->cost[start] = 0;
    pathfinder->came_from[start] = -1;
    pathfinder->frontier.count = 0;
    frontier_push(&pathfinder->frontier, start, 0);

    int best = start;
    float best_distance = INFINITY;
    for (FrontierItem item; frontier_pop(&pathfinder->frontier, &item);) {
        float cost = pathfinder->cost[item.cell];
        if (cost < 0) {
            continue;
        }
        pathfinder->cost[item.cell] = -1; /* settled */
        Vec2 centre = terrain_centre(terrain, item.cell);
        float distance = vec2_distance(centre, to);
        if (distance < EXCAVATOR_RADIUS + terrain->cell_size &&
            walls_path_is_clear(terrain->walls, centre, to, 0, NO_TRIBES)) {
            return item.cell;
        }
        if (distance < best_distance) {
            best = item.cell;
            best_distance = distance;
        }
        for (int direction = 0; direction < TERRAIN_DIRECTIONS; direction++) {
            int next = terrain_neighbour(terrain, item.cell, direction);
            if (next < 0 || terrain->clearance[next] < least_clearance) {
                continue;
            }
            float next_cost = cost + step_cost(pathfinder, next, direction);
            if (next_cost < pathfinder->cost[next]) {
                pathfinder->cost[next] = next_cost;
                pathfinder->came_from[next] = item.cell;
                frontier_push(&pathfinder->frontier, next,
                              next_cost +
                                  eagerness * vec2_distance(terrain_centre(terrain, next), to));
            }
        }
    }
    return best;
}

void pathfinder_find(Pathfinder *pathfinder, Vec2 from, Vec2 to, Path *path)
{
    const int end = search(pathfinder, terrain_locate(pathfinder->terrain, from), to);
    int length = 0;
    for (int cell = end; cell >= 0; cell = pathfinder->came_from[cell]) {
        length++;
    }
    path->count = min_int(length, PATH_MAX_POINTS);
    for (int cell = end; cell >= 0; cell = pathfinder->came_from[cell]) {
        if (--length < PATH_MAX_POINTS) {
            path->points[length] = terrain_centre(pathfinder->terrain, cell);
        }
    }
}
