/* Finds the candidates for neighbours in one grid row, for each block of a row in turn. */
#pragma once

#include "flock/kernel/lanes.h"
#include "flock/step.h"

/* Candidates for neighbours, from one row. */
typedef struct Run {
    int first, end, stride;
} Run;

/* A thinned row's sample depends on the tick, and not on the block. */
LANES_INLINE Run run_of(Span slots, int stride, Tick tick)
{
    return (Run){slots.first + (int)((tick - slots.first) & (stride - 1)), slots.end, stride};
}

/* Where one row's candidates begin and end. Both only move forwards along a row of blocks. */
typedef struct RowWindow {
    int row, first, end;
    int stride; /* 0 until it is opened */
} RowWindow;

/* The first slot from `slot` on whose key is not less than `key`. */
LANES_INLINE int skip_to(const int32_t *keys, int slot, int32_t key)
{
    /* Two blocks' worth at a time: nearly always enough, so the branch is well predicted. */
    const Ints bound = all_ints(key);
    for (;;) {
        uint64_t below = mask_bits(ints_less(load_ints(keys + slot), bound)) |
                         (uint64_t)mask_bits(ints_less(load_ints(keys + slot + LANES), bound))
                             << LANES;
        int count = __builtin_ctzll(~below);
        slot += count;
        if (count < 2 * LANES) {
            return slot;
        }
    }
}

/* The row may be off the field, and so may the columns, here and in row_window_slide. */
static inline RowWindow row_window_open(const Grid *grid, int row, int column)
{
    int first = grid_find(grid, grid_key(row, column));
    return (RowWindow){row, first, first, row >= 0 && row < grid->rows ? grid->row_stride[row] : 1};
}

LANES_INLINE Run row_window_slide(RowWindow *window, const Step *step, int first_column,
                                  int last_column)
{
    const int32_t *keys = step->grid->keys;
    window->first = skip_to(keys, window->first, grid_key(window->row, first_column));
    window->end = skip_to(keys, window->end, grid_key(window->row, last_column + 1));
    return run_of((Span){window->first, window->end}, window->stride, step->tick);
}
