/* Row layout for widgets. */
#pragma once

#include "base/vec2.h"

/* Hands out rows from the top down. */
typedef struct LayoutColumn {
    float left, width, y;
} LayoutColumn;

Box layout_row(LayoutColumn *column, float height);

/* One of `count` equal parts of a row. */
Box layout_split(Box row, int part, int count);
