/* A coarse density map of the flock, for a client that cannot be sent every sheep. */
#pragma once

#include "protocol/wire.h"
#include "world/map.h"

enum { DENSITY_MAX_SIDE = 64, DENSITY_MAX_LEVEL = 23 };

typedef struct DensityCell {
    uint8_t level; /* the sheep count's bit length: 1 for 1 sheep, 2 for 2 or 3 */
    uint8_t tribe; /* of most of them */
} DensityCell;

/* Cells divide the field evenly, from its lowest x and y. */
typedef struct DensityShape {
    int columns, rows;
} DensityShape;

DensityShape density_shape(Vec2 field_size);
Box density_cell_box(DensityShape shape, const Map *map, int column, int row);

static inline int density_count(DensityCell cell)
{
    return cell.level < 2 ? cell.level : 3 << (cell.level - 2);
}

/* Writes or reads one row, of `columns` cells. Returns what was written. */
Bytes density_code_row(Wire wire, DensityCell *cells, int columns);
