/* Row layout for widgets. */
#pragma once

#include "base/vec2.h"

enum { LAYOUT_GAP = 8 };

/* Hands out rows from the top down. */
typedef struct LayoutColumn {
    float left, width, y;
} LayoutColumn;

Box layout_row(LayoutColumn *column, float height);

/* One of `count` columns side by side. */
LayoutColumn layout_column(LayoutColumn whole, int part, int count);

/* One of `count` equal parts of a row. */
Box layout_split(Box row, int part, int count);

/* Hands out cells from the left, and then down. Set the first three fields, or four. */
typedef struct LayoutGrid {
    LayoutColumn column;
    float height;
    int columns;
    int total; /* if it is known, the cells of the last row stretch to fill it */
    int count;
    Box row;
} LayoutGrid;

Box layout_cell(LayoutGrid *grid);

/* For `total` cells, shared evenly among as few rows as keep them `min_width` wide. */
LayoutGrid layout_grid(LayoutColumn column, float height, int total, float min_width);
