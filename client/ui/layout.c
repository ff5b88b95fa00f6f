#include "ui/layout.h"

#include "ui/canvas.h"

static const float gap = LAYOUT_GAP;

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

LayoutColumn layout_column(LayoutColumn whole, int part, int count)
{
    const float step = (whole.width + 2 * gap) / (float)count;
    return (LayoutColumn){whole.left + step * (float)part, step - 2 * gap, whole.y};
}

Box layout_cell(LayoutGrid *grid)
{
    const int part = grid->count++ % grid->columns;
    const int left = grid->total > 0 ? grid->total - grid->count + part + 1 : grid->columns;
    grid->row = part == 0 ? layout_row(&grid->column, grid->height) : grid->row;
    return layout_split(grid->row, part, min_int(left, grid->columns));
}

LayoutGrid layout_grid(LayoutColumn column, float height, int total, float min_width)
{
    const int rows = 1 + (total - 1) / max_int((int)((column.width + gap) / (min_width + gap)), 1);
    return (LayoutGrid){column, height, 1 + (total - 1) / rows, .total = total};
}
