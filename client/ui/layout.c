#include "ui/layout.h"

#include "ui/canvas.h"

static const float gap = 8;

Box layout_row(LayoutColumn *column, float height)
{
    const Box row = box_at(column->left, column->y, column->width, height);
    column->y += height + gap;
    return row;
}

Box layout_split(Box row, int part, int count)
{
    const float step = (row.high.x - row.low.x + gap) / (float)count;
    return box_at(row.low.x + step * (float)part, row.low.y, step - gap, row.high.y - row.low.y);
}
