#include "world/nav_grid.h"

#include "base/memory.h"

enum { MOST_CELLS = 100000 };

static const int column_steps[TERRAIN_DIRECTIONS] = {1, 0, -1, 0, 1, -1, -1, 1};
static const int row_steps[TERRAIN_DIRECTIONS] = {0, 1, 0, -1, 1, 1, -1, -1};

/* Whether or not a wall is in the way; -1 off the field. */
static int cell_beside(const Terrain *terrain, int cell, int direction)
{
    int column = cell % terrain->columns + column_steps[direction];
    int row = cell / terrain->columns + row_steps[direction];
    bool on_field = column >= 0 && column < terrain->columns && row >= 0 && row < terrain->rows;
    return on_field ? row * terrain->columns + column : -1;
}

static uint8_t find_links(const Terrain *terrain, int cell)
{
    Vec2 centre = terrain_centre(terrain, cell);
    unsigned links = 0;
    for (int direction = 0; direction < TERRAIN_DIRECTIONS; direction++) {
        int other = cell_beside(terrain, cell, direction);
        if (other >= 0 && (terrain->clearance[cell] > 1.5F * terrain->cell_size + 0.1F ||
                           walls_path_is_clear(terrain->walls, centre,
                                               terrain_centre(terrain, other), 0.05F, NO_TRIBES))) {
            links |= 1U << direction;
        }
    }
    return (uint8_t)links;
}

void terrain_init(Terrain *terrain, const Walls *walls)
{
    Vec2 size = walls->map->size;
    float cell_size = max_float(1, sqrtf(size.x * size.y / MOST_CELLS));
    int columns = max_int(1, (int)(size.x / cell_size));
    int rows = max_int(1, (int)(size.y / cell_size));
    *terrain = (Terrain){
        .walls = walls,
        .origin = vec2_scale((Vec2){(float)(1 - columns), (float)(1 - rows)}, cell_size / 2),
        .cell_size = cell_size,
        .columns = columns,
        .rows = rows,
        .cell_count = columns * rows,
        .clearance = NEW(float, columns *rows),
        .links = NEW(uint8_t, columns * rows),
    };
    float reach = max_float(TERRAIN_OPEN, 2 * cell_size);
    for (int cell = 0; cell < terrain->cell_count; cell++) {
        terrain->clearance[cell] =
            walls_clearance(walls, terrain_centre(terrain, cell), reach, NO_TRIBES);
        terrain->links[cell] = find_links(terrain, cell);
    }
}

void terrain_free(Terrain *terrain)
{
    free(terrain->clearance);
    free(terrain->links);
}

Vec2 terrain_centre(const Terrain *terrain, int cell)
{
    int row = cell / terrain->columns;
    Vec2 steps = {(float)(cell % terrain->columns), (float)row};
    return vec2_mul_add(terrain->origin, terrain->cell_size, steps);
}

int terrain_cell_at(const Terrain *terrain, Vec2 point)
{
    Vec2 steps = vec2_scale(vec2_sub(point, terrain->origin), 1 / terrain->cell_size);
    int column = (int)clamp_float(steps.x + 0.5F, 0, (float)(terrain->columns - 1));
    int row = (int)clamp_float(steps.y + 0.5F, 0, (float)(terrain->rows - 1));
    return row * terrain->columns + column;
}

int terrain_locate(const Terrain *terrain, Vec2 point)
{
    int under = terrain_cell_at(terrain, point);
    if (terrain->clearance[under] > 0.75F * terrain->cell_size) {
        return under;
    }
    int best = under;
    float least = INFINITY;
    for (int direction = -1; direction < TERRAIN_DIRECTIONS; direction++) {
        int cell = direction < 0 ? under : cell_beside(terrain, under, direction);
        if (cell < 0 || !terrain->links[cell]) {
            continue;
        }
        Vec2 centre = terrain_centre(terrain, cell);
        float distance = vec2_distance(point, centre);
        if (distance < least && walls_path_is_clear(terrain->walls, point, centre, 0, NO_TRIBES)) {
            best = cell;
            least = distance;
        }
    }
    return best;
}

int terrain_neighbour(const Terrain *terrain, int cell, int direction)
{
    bool linked = terrain->links[cell] >> direction & 1;
    return linked ? cell + row_steps[direction] * terrain->columns + column_steps[direction] : -1;
}
