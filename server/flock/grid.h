/* Sorts the flock so that neighbours lie together in memory.
 *
 * The field is cut into rows as tall as the neighbour radius, and each row into narrow columns.
 * Sheep are sorted by row, then column, so a sheep's neighbours are in three contiguous runs: one
 * in its own row, one above and one below. There is no table of cells, only a key for each sheep,
 * so time and memory follow the flock and not the field. The sort is stable, and gives the same
 * order on any number of threads. */
#pragma once

#include "base/parallel.h"
#include "flock/sheep_arrays.h"

enum { GRID_COLUMN_BITS = 16, GRID_MAX_ROWS = 4096 };

/* A model that looks far sees this many rows to either side, and not one. */
enum { GRID_FAR_ROWS = 3 };

/* A grazing sheep watches this many for sheep that run. */
enum { GRID_WIDE_ROWS = 2 * GRID_FAR_ROWS };

/* Slots from `first` up to, but not including, `end`. */
typedef struct Span {
    int first, end;
} Span;

typedef struct Grid {
    Vec2 origin;
    Vec2 cell; /* the width of a column and the height of a row */
    int reach; /* columns to either side that may hold a neighbour */
    int rows;
    int period_rows, period_columns; /* the whole ones in the field's height and width */
    int32_t *keys;                   /* row and column of each sorted sheep, then INT32_MAX */
    int *row_first;                  /* the first slot of each row, and the end of the last */
    int *row_stride; /* 1; or n, where sheep are so packed that one in n is sampled */
    bool thinned;    /* some stride is over 1 */

    Workers *workers;
    int threads;
    bool tries_insertion; /* for sheep that mostly stand; with running ones it costs a tenth */
    int *tallies;         /* scratch from here on */
    int32_t *unsorted_keys;
    int32_t *order[2];
} Grid;

void grid_init(Grid *grid, int capacity, Workers *workers, int threads);
void grid_free(Grid *grid);

/* Sorts `count` sheep from `from` into `to`, for finding neighbours within `radius`. Returns how
 * many are on the field; those marked SHEEP_GONE come after them. With one tribe, `to` keeps its
 * tribe array as it is. */
int grid_sort(Grid *grid, Box field, float radius, const SheepArrays *from, const SheepArrays *to,
              int count, bool many_tribes);

static inline int32_t grid_key(int row, int column)
{
    return row * (1 << GRID_COLUMN_BITS) + column;
}

static inline int grid_key_row(int32_t key)
{
    return key >> GRID_COLUMN_BITS;
}

static inline int grid_key_column(int32_t key)
{
    return key & ((1 << GRID_COLUMN_BITS) - 1);
}

/* The first slot whose key is not less than `key`. Any row is fine. */
int grid_find(const Grid *grid, int32_t key);

/* The row that holds this y, or the nearest row. */
int grid_row_at(const Grid *grid, float y);

/* The slots of one row that may lie between two values of x. */
Span grid_span(const Grid *grid, int row, float low_x, float high_x);

typedef struct GridSearch {
    const Grid *grid;
    Box box;
    int row, last_row;
    Span span;
} GridSearch;

GridSearch grid_search(const Grid *grid, Box box);

/* The slot of the next sheep that may be in the box, or -1. */
static inline int grid_next(GridSearch *search)
{
    while (search->span.first == search->span.end) {
        if (search->row > search->last_row) {
            return -1;
        }
        search->span =
            grid_span(search->grid, search->row++, search->box.low.x, search->box.high.x);
    }
    return search->span.first++;
}

enum { GRID_MAX_WRAPPED_SPANS = 9 * (2 * GRID_FAR_ROWS + 1) };

/* On a field that wraps: the slots within `radii` of some columns of a row, on either side of the
 * seam. They are in ascending order, none comes twice, and no span is empty. Returns the count. */
int grid_wrapped_spans(const Grid *grid, int row, int first_column, int last_column, int radii,
                       Span spans[GRID_MAX_WRAPPED_SPANS]);
