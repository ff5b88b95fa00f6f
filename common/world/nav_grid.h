/* A clearance and connectivity grid for pathfinding. Cells are 1 m wide, or wider where there would
 * be over 100,000. */
#pragma once

#include "world/walls.h"

#define NAV_GRID_MAX_CLEARANCE 5.0F
#define NAV_GRID_LEAST_GAP 0.65F /* that a sheep fits through */

/* The four sides, counter-clockwise from +x, then the four corners. */
enum { NAV_GRID_SIDES = 4, NAV_GRID_DIRECTIONS = 8 };

typedef struct NavGrid {
    const Walls *walls;
    Vec2 origin; /* the centre of cell 0 */
    float cell_size;
    int columns, rows, cell_count;
    float *clearance; /* from each cell's centre to the nearest wall or house */
    uint8_t *links;   /* a bit for each direction in which no wall parts it from the next cell */
} NavGrid;

/* Whether nav_grid_init would take many seconds. It is quick to ask. */
bool nav_grid_is_too_much_work(const Walls *walls);

/* The walls must outlive the grid. */
void nav_grid_init(NavGrid *grid, const Walls *walls);
void nav_grid_free(NavGrid *grid);

Vec2 nav_grid_centre(const NavGrid *grid, int cell);

/* The cell under a point, or the nearest one on the field. */
int nav_grid_cell_at(const NavGrid *grid, Vec2 point);

/* As nav_grid_cell_at, but beside a fence, a cell on the point's own side of it. */
int nav_grid_locate(const NavGrid *grid, Vec2 point);

enum { NAV_GRID_BLOCK = 25 };

/* Lists the five by five cells round a point, but for those off the field. Returns their number. */
int nav_grid_block(const NavGrid *grid, Vec2 point, int cells[NAV_GRID_BLOCK]);

/* The linked cell in that direction, or -1. */
int nav_grid_neighbour(const NavGrid *grid, int cell, int direction);
