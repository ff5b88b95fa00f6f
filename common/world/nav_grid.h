/* The map as a grid of cells, for finding ways across it. Cells are a metre wide where the field
 * allows; their number is capped, so on a vast field they are coarser. */
#pragma once

#include "world/walls.h"

/* Clearances are measured up to this. */
#define TERRAIN_OPEN 5.0F

/* The four sides, counter-clockwise from +x, then the four corners. */
enum { TERRAIN_SIDES = 4, TERRAIN_DIRECTIONS = 8 };

typedef struct Terrain {
    const Walls *walls;
    Vec2 origin; /* the centre of cell 0 */
    float cell_size;
    int columns, rows, cell_count;
    float *clearance; /* from each cell's centre to the nearest wall or house */
    uint8_t *links;   /* a bit for each direction in which no wall parts it from the next cell */
} Terrain;

/* The walls must outlive the terrain. */
void terrain_init(Terrain *terrain, const Walls *walls);
void terrain_free(Terrain *terrain);

Vec2 terrain_centre(const Terrain *terrain, int cell);

/* The cell under a point, or the nearest one on the field. */
int terrain_cell_at(const Terrain *terrain, Vec2 point);

/* As terrain_cell_at, but beside a fence, a cell on the point's own side of it. */
int terrain_locate(const Terrain *terrain, Vec2 point);

/* The linked cell in that direction, or -1. */
int terrain_neighbour(const Terrain *terrain, int cell, int direction);
