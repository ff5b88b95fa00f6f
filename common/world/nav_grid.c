#include "world/nav_grid.h"

#include "base/memory.h"
#include "world/gaps.h"

enum { MAX_CELLS = 100000 };

static const int column_steps[NAV_GRID_DIRECTIONS] = {1, 0, -1, 0, 1, -1, -1, 1};
static const int row_steps[NAV_GRID_DIRECTIONS] = {0, 1, 0, -1, 1, 1, -1, -1};

/* Ignores walls. -1 off the field. */
static int cell_beside(const NavGrid *grid, int cell, int direction)
{
    int column = cell % grid->columns + column_steps[direction];
    int row = cell / grid->columns + row_steps[direction];
    bool on_field = column >= 0 && column < grid->columns && row >= 0 && row < grid->rows;
    return on_field ? row * grid->columns + column : -1;
}

static uint8_t find_links(const NavGrid *grid, int cell)
{
    Vec2 centre = nav_grid_centre(grid, cell);
    unsigned links = 0;
    for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
        int other = cell_beside(grid, cell, direction);
        if (other >= 0 && (grid->clearance[cell] > 1.5F * grid->cell_size + 0.1F ||
                           walls_path_is_clear(grid->walls, centre, nav_grid_centre(grid, other),
                                               0.05F, NO_TRIBES))) {
            links |= 1U << direction;
        }
    }
    return (uint8_t)links;
}

static bool parts(Vec2 from, Vec2 to, Vec2 a, Vec2 b)
{
    const Vec2 line = vec2_sub(to, from);
    return (vec2_cross(line, vec2_sub(a, from)) < 0) != (vec2_cross(line, vec2_sub(b, from)) < 0);
}

/* Cuts the links that pass through a gap too narrow for a sheep. */
static void close_slits(NavGrid *grid)
{
    Gap slits[GAPS_MAX];
    const int count = gaps_find(grid->walls, 0.1F, NAV_GRID_LEAST_GAP, slits);
    for (const Gap *slit = slits; slit < slits + count; slit++) {
        int cells[NAV_GRID_BLOCK];
        for (int i = nav_grid_block(grid, slit->from, cells) - 1; i >= 0; i--) {
            const Vec2 from = nav_grid_centre(grid, cells[i]);
            for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
                const int next = nav_grid_neighbour(grid, cells[i], direction);
                const Vec2 to = next >= 0 ? nav_grid_centre(grid, next) : from;
                if (parts(slit->from, slit->to, from, to) &&
                    parts(from, to, slit->from, slit->to)) {
                    grid->links[cells[i]] &= (uint8_t) ~(1U << direction);
                }
            }
        }
    }
}

static float cell_size_for(Vec2 size)
{
    return max_float(1, sqrtf(size.x * size.y / MAX_CELLS));
}

static float reach_for(float cell_size)
{
    return max_float(NAV_GRID_MAX_CLEARANCE, 2 * cell_size);
}

/* The lower limit is only for maps that released versions, which had no WallGrid, took ten seconds
 * or more to load. */
bool nav_grid_is_too_much_work(const Walls *walls)
{
    const Vec2 size = walls->map->size;
    const double cells = fmin(size.x * size.y, MAX_CELLS);
    const double tests = cells * walls_mean_tests(walls, reach_for(cell_size_for(size)));
    return tests > (cells * walls->overlap > 1.5e9 ? 5e7 : 5e8);
}

void nav_grid_init(NavGrid *grid, const Walls *walls)
{
    Vec2 size = walls->map->size;
    float cell_size = cell_size_for(size);
    int columns = max_int(1, (int)(size.x / cell_size));
    int rows = max_int(1, (int)(size.y / cell_size));
    *grid = (NavGrid){
        .walls = walls,
        .origin = vec2_scale((Vec2){(float)(1 - columns), (float)(1 - rows)}, cell_size / 2),
        .cell_size = cell_size,
        .columns = columns,
        .rows = rows,
        .cell_count = columns * rows,
        .clearance = NEW(float, columns *rows),
        .links = NEW(uint8_t, columns * rows),
    };
    const float rounding = 0.1F;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        /* The wall that is nearest to the last cell is at most one cell farther from this one. */
        const float bound = cell % columns > 0 ? grid->clearance[cell - 1] + cell_size : INFINITY;
        const float reach = clamp_float(bound + rounding, 0, reach_for(cell_size));
        grid->clearance[cell] =
            walls_clearance(walls, nav_grid_centre(grid, cell), reach, NO_TRIBES);
        grid->links[cell] = find_links(grid, cell);
    }
    close_slits(grid);
}

void nav_grid_free(NavGrid *grid)
{
    free(grid->clearance);
    free(grid->links);
}

Vec2 nav_grid_centre(const NavGrid *grid, int cell)
{
    int row = cell / grid->columns;
    Vec2 steps = {(float)(cell % grid->columns), (float)row};
    return vec2_mul_add(grid->origin, grid->cell_size, steps);
}

int nav_grid_cell_at(const NavGrid *grid, Vec2 point)
{
    Vec2 steps = vec2_scale(vec2_sub(point, grid->origin), 1 / grid->cell_size);
    int column = (int)clamp_float(steps.x + 0.5F, 0, (float)(grid->columns - 1));
    int row = (int)clamp_float(steps.y + 0.5F, 0, (float)(grid->rows - 1));
    return row * grid->columns + column;
}

int nav_grid_locate(const NavGrid *grid, Vec2 point)
{
    int under = nav_grid_cell_at(grid, point);
    if (grid->clearance[under] > 0.75F * grid->cell_size) {
        return under;
    }
    const Vec2 middle = nav_grid_centre(grid, under);
    if (grid->links[under] && (vec2_distance(point, middle) < grid->clearance[under] ||
                               walls_path_is_clear(grid->walls, point, middle, 0, NO_TRIBES))) {
        return under;
    }
    int best = under;
    float shortest = INFINITY;
    for (int direction = 0; direction < NAV_GRID_DIRECTIONS; direction++) {
        int cell = cell_beside(grid, under, direction);
        if (cell < 0 || !grid->links[cell]) {
            continue;
        }
        Vec2 centre = nav_grid_centre(grid, cell);
        float distance = vec2_distance(point, centre);
        if (distance < shortest && walls_path_is_clear(grid->walls, point, centre, 0, NO_TRIBES)) {
            best = cell;
            shortest = distance;
        }
    }
    return best;
}

int nav_grid_block(const NavGrid *grid, Vec2 point, int cells[NAV_GRID_BLOCK])
{
    const int middle = nav_grid_cell_at(grid, point);
    int count = 0;
    for (int i = 0; i < NAV_GRID_BLOCK; i++) {
        const int column = middle % grid->columns + i % 5 - 2;
        const int row = middle / grid->columns + i / 5 - 2;
        if (column >= 0 && column < grid->columns && row >= 0 && row < grid->rows) {
            cells[count++] = row * grid->columns + column;
        }
    }
    return count;
}

int nav_grid_neighbour(const NavGrid *grid, int cell, int direction)
{
    bool linked = grid->links[cell] >> direction & 1;
    return linked ? cell + row_steps[direction] * grid->columns + column_steps[direction] : -1;
}
