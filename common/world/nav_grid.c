#include "world/nav_grid.h"

#include "base/memory.h"

enum { MAX_CELLS = 100000 };

static const int column_steps[NAV_GRID_DIRECTIONS] = {1, 0, -1, 0, 1, -1, -1, 1};
static const int row_steps[NAV_GRID_DIRECTIONS] = {0, 1, 0, -1, 1, 1, -1, -1};

/* Whether or not a wall is in the way; -1 off the field. */
static int cell_beside(const NavGrid *nav_grid, int cell, int direction)
{
    int column = cell % nav_grid->columns + column_steps[direction];
    int row = cell / nav_grid->columns + row_steps[direction];
    bool on_field = column >= 0 && column < nav_grid->columns && row >= 0 && row < nav_grid->rows;
    return on_field ? row * nav_grid->columns + column : -1;
}

static uint8_t find_links(const NavGrid *nav_grid, int cell)
{
    Vec2 centre = nav_grid_centre(nav_grid, cell);
    unsigned links = 0;
    for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
        int other = cell_beside(nav_grid, cell, direction);
        if (other >= 0 &&
            (nav_grid->clearance[cell] > 1.5F * nav_grid->cell_size + 0.1F ||
             walls_path_is_clear(nav_grid->walls, centre, nav_grid_centre(nav_grid, other), 0.05F,
                                 NO_TRIBES))) {
            links |= 1U << direction;
        }
    }
    return (uint8_t)links;
}

void nav_grid_init(NavGrid *nav_grid, const Walls *walls)
{
    Vec2 size = walls->map->size;
    float cell_size = max_float(1, sqrtf(size.x * size.y / MAX_CELLS));
    int columns = max_int(1, (int)(size.x / cell_size));
    int rows = max_int(1, (int)(size.y / cell_size));
    *nav_grid = (NavGrid){
        .walls = walls,
        .origin = vec2_scale((Vec2){(float)(1 - columns), (float)(1 - rows)}, cell_size / 2),
        .cell_size = cell_size,
        .columns = columns,
        .rows = rows,
        .cell_count = columns * rows,
        .clearance = NEW(float, columns *rows),
        .links = NEW(uint8_t, columns * rows),
    };
    float reach = max_float(NAV_GRID_MAX_CLEARANCE, 2 * cell_size);
    for (int cell = 0; cell < nav_grid->cell_count; cell++) {
        nav_grid->clearance[cell] =
            walls_clearance(walls, nav_grid_centre(nav_grid, cell), reach, NO_TRIBES);
        nav_grid->links[cell] = find_links(nav_grid, cell);
    }
}

void nav_grid_free(NavGrid *nav_grid)
{
    free(nav_grid->clearance);
    free(nav_grid->links);
}

Vec2 nav_grid_centre(const NavGrid *nav_grid, int cell)
{
    int row = cell / nav_grid->columns;
    Vec2 steps = {(float)(cell % nav_grid->columns), (float)row};
    return vec2_mul_add(nav_grid->origin, nav_grid->cell_size, steps);
}

int nav_grid_cell_at(const NavGrid *nav_grid, Vec2 point)
{
    Vec2 steps = vec2_scale(vec2_sub(point, nav_grid->origin), 1 / nav_grid->cell_size);
    int column = (int)clamp_float(steps.x + 0.5F, 0, (float)(nav_grid->columns - 1));
    int row = (int)clamp_float(steps.y + 0.5F, 0, (float)(nav_grid->rows - 1));
    return row * nav_grid->columns + column;
}

int nav_grid_locate(const NavGrid *nav_grid, Vec2 point)
{
    int under = nav_grid_cell_at(nav_grid, point);
    if (nav_grid->clearance[under] > 0.75F * nav_grid->cell_size) {
        return under;
    }
    int best = under;
    float min = INFINITY;
    for (int direction = -1; direction < NAV_GRID_DIRECTIONS; direction++) {
        int cell = direction < 0 ? under : cell_beside(nav_grid, under, direction);
        if (cell < 0 || !nav_grid->links[cell]) {
            continue;
        }
        Vec2 centre = nav_grid_centre(nav_grid, cell);
        float distance = vec2_distance(point, centre);
        if (distance < min && walls_path_is_clear(nav_grid->walls, point, centre, 0, NO_TRIBES)) {
            best = cell;
            min = distance;
        }
    }
    return best;
}

int nav_grid_neighbour(const NavGrid *nav_grid, int cell, int direction)
{
    bool linked = nav_grid->links[cell] >> direction & 1;
    return linked ? cell + row_steps[direction] * nav_grid->columns + column_steps[direction] : -1;
}
