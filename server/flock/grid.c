#include "flock/grid.h"

#include <string.h>

#include "base/memory.h"

enum {
    COLUMNS_PER_RADIUS = 4,
    MAX_COLUMNS = 1 << (GRID_COLUMN_BITS - 1), /* leaves room to add the reach to a key */
    MAX_DIGIT_BITS = 12,
    MOVE_CHUNK = 16,
    TALLY_SIZE = GRID_MAX_ROWS + 16, /* the rows, one for SHEEP_GONE, and a cache line */
    /* Sums are exact until a square of the neighbour radius exceeds both limits. */
    ALWAYS_EXACT_SHEEP = 1024,
    ALWAYS_EXACT_PAIRS = 1 << 26,
};

typedef struct Sort {
    Grid *grid;
    const SheepArrays *from, *to;
    int count;
    bool many_tribes;
    int row_tasks; /* rows differ in cost, so each thread has several, for others to steal */
} Sort;

void grid_init(Grid *grid, int capacity, Workers *workers, int threads)
{
    *grid = (Grid){
        .keys = NEW(int32_t, capacity + SHEEP_PADDING),
        .row_first = NEW(int, TALLY_SIZE),
        .row_stride = NEW(int, TALLY_SIZE),
        .workers = workers,
        .threads = threads,
        .tallies = NEW(int, threads *TALLY_SIZE),
        .unsorted_keys = NEW(int32_t, capacity),
        .order = {NEW(int32_t, capacity), NEW(int32_t, capacity)},
    };
}

void grid_free(Grid *grid)
{
    free(grid->keys);
    free(grid->row_first);
    free(grid->row_stride);
    free(grid->tallies);
    free(grid->unsorted_keys);
    free(grid->order[0]);
    free(grid->order[1]);
}

static void lay_out(Grid *grid, Box field, float radius)
{
    /* The slack outweighs the rounding of a position's row and column on the largest field. */
    float wide = radius * 1.001F + 0.01F;
    Vec2 size = vec2_sub(field.high, field.low);
    grid->origin = field.low;
    grid->cell.x = max_float(wide / COLUMNS_PER_RADIUS, size.x / (MAX_COLUMNS - 2));
    grid->cell.y = max_float(wide, size.y / (GRID_MAX_ROWS - 2));
    grid->reach = min_int((int)ceilf(wide / grid->cell.x), COLUMNS_PER_RADIUS);
    grid->rows = (int)(size.y / grid->cell.y + 0.01F) + 1;
    grid->period_rows = (int)(size.y / grid->cell.y);
    grid->period_columns = (int)(size.x / grid->cell.x);
}

static Span task_span(const Sort *sort, int task, int tasks)
{
    int64_t count = sort->count;
    return (Span){(int)(count * task / tasks), (int)(count * (task + 1) / tasks)};
}

static int *tally_of(const Grid *grid, int task)
{
    return grid->tallies + (ptrdiff_t)task * TALLY_SIZE;
}

/* Nearly every sheep is in the same row as the one before it, so this pass and the next keep the
 * row's counter in a register for as long as that lasts. */
static void tally_rows(void *context, int task)
{
    const Sort *sort = context;
    const Grid *grid = sort->grid;
    const Span span = task_span(sort, task, grid->threads);
    const float *restrict x = sort->from->x;
    const float *restrict y = sort->from->y;
    int32_t *restrict keys = grid->unsorted_keys;
    const Vec2 origin = grid->origin;
    const Vec2 scale = {1 / grid->cell.x, 1 / grid->cell.y};
    const float gone_row = (float)grid->rows;
    for (int i = span.first; i < span.end; i++) {
        keys[i] = grid_key((int)min_float((y[i] - origin.y) * scale.y, gone_row),
                           (int)((x[i] - origin.x) * scale.x));
    }

    int *tally = tally_of(grid, task);
    memset(tally, 0, (size_t)(grid->rows + 1) * sizeof *tally);
    for (int i = span.first; i < span.end;) {
        int row = grid_key_row(keys[i]);
        int first = i++;
        while (i < span.end && grid_key_row(keys[i]) == row) {
            i++;
        }
        tally[row] += i - first;
    }
}

/* Turns each task's counts into the slots where its sheep of each row start. */
static void prefix_sum_rows(Grid *grid)
{
    int slot = 0;
    for (int row = 0; row <= grid->rows; row++) {
        grid->row_first[row] = slot;
        for (int task = 0; task < grid->threads; task++) {
            int count = tally_of(grid, task)[row];
            tally_of(grid, task)[row] = slot;
            slot += count;
        }
    }
    grid->row_first[grid->rows + 1] = slot;
}

static void scatter_to_rows(void *context, int task)
{
    const Sort *sort = context;
    const Span span = task_span(sort, task, sort->grid->threads);
    const int32_t *restrict keys = sort->grid->unsorted_keys;
    int32_t *restrict order = sort->grid->order[0];
    int *restrict next_slot = tally_of(sort->grid, task);
    for (int i = span.first; i < span.end;) {
        int row = grid_key_row(keys[i]);
        int slot = next_slot[row];
        do {
            order[slot++] = i++;
        } while (i < span.end && grid_key_row(keys[i]) == row);
        next_slot[row] = slot;
    }
}

/* The quick way for a row in which few sheep changed places, as in a grazing flock. Gives up, and
 * returns false, after 4 moves a sheep. */
static bool insertion_sort(int32_t *restrict keys, int32_t *restrict order, Span row)
{
    int descents = 0;
    for (int i = row.first + 1; i < row.end; i++) {
        descents += keys[i] < keys[i - 1];
    }
    if (descents > (row.end - row.first) / 32) {
        return false;
    }
    int budget = 4 * (row.end - row.first);
    for (int i = row.first + 1; descents > 0 && budget > 0 && i < row.end; i++) {
        if (keys[i] < keys[i - 1]) {
            const int32_t key = keys[i];
            const int32_t source = order[i];
            int slot = i;
            for (; slot > row.first && keys[slot - 1] > key; slot--) {
                keys[slot] = keys[slot - 1];
                order[slot] = order[slot - 1];
            }
            keys[slot] = key;
            order[slot] = source;
            budget -= i - slot;
        }
    }
    return budget > 0;
}

/* A radix sort by column. Fuller rows use wider digits, so a crowded row takes one pass and a
 * sparse one never pays for its empty columns. Returns the array with the result. */
static const int32_t *sort_row(const Grid *grid, Span row)
{
    int32_t *keys = grid->keys;
    int32_t *order = grid->order[0];
    int32_t *spare = grid->order[1];
    int32_t lowest = INT32_MAX;
    int32_t highest = 0;
    for (int i = row.first; i < row.end; i++) {
        keys[i] = grid->unsorted_keys[order[i]];
        lowest = min_int(lowest, keys[i]);
        highest = max_int(highest, keys[i]);
    }
    if (grid->tries_insertion && insertion_sort(keys, order, row)) {
        return order;
    }

    const int bits =
        clamp_int(33 - __builtin_clz((unsigned)(row.end - row.first)), 4, MAX_DIGIT_BITS);
    const int mask = (1 << bits) - 1;
    for (int shift = 0; (highest - lowest) >> shift; shift += bits) {
        int next_slot[1 << MAX_DIGIT_BITS];
        int digits = min_int((highest - lowest) >> shift, mask) + 1;
        memset(next_slot, 0, (size_t)digits * sizeof *next_slot);
        for (int i = row.first; i < row.end; i++) {
            keys[i] = (grid->unsorted_keys[order[i]] - lowest) >> shift & mask;
            next_slot[keys[i]]++;
        }
        for (int digit = 0, slot = row.first; digit < digits; digit++) {
            int count = next_slot[digit];
            next_slot[digit] = slot;
            slot += count;
        }
        for (int i = row.first; i < row.end; i++) {
            spare[next_slot[keys[i]]++] = order[i];
        }
        int32_t *sorted = spare;
        spare = order;
        order = sorted;
    }
    return order;
}

static void gather(const Sort *sort, Span row, const int32_t *restrict order)
{
    const SheepArrays from = *sort->from;
    const SheepArrays to = *sort->to;
    const int32_t *restrict unsorted_keys = sort->grid->unsorted_keys;
    int32_t *restrict keys = sort->grid->keys;
    for (int i = row.first; i < row.end; i++) {
        int source = order[i];
        keys[i] = unsorted_keys[source];
        to.id[i] = from.id[source];
        to.x[i] = from.x[source];
        to.y[i] = from.y[source];
    }
    for (int i = row.first; i < row.end; i++) {
        int source = order[i];
        to.vx[i] = from.vx[source];
        to.vy[i] = from.vy[source];
        to.hx[i] = from.hx[source];
        to.hy[i] = from.hy[source];
    }
    for (int pair = 0; pair < SHEEP_MAX_MEMORY && from.memory[pair]; pair += 2) {
        for (int i = row.first; i < row.end; i++) {
            to.memory[pair][i] = from.memory[pair][order[i]];
            to.memory[pair + 1][i] = from.memory[pair + 1][order[i]];
        }
    }
    for (int i = row.first; sort->many_tribes && i < row.end; i++) {
        to.tribe[i] = from.tribe[order[i]];
    }
}

/* As gather, for sheep that lie in order from `source` on. */
static void copy(const Sort *sort, Span slots, int source)
{
    const SheepArrays *from = sort->from;
    const SheepArrays *to = sort->to;
    const int slot = slots.first;
    const size_t size = (size_t)(slots.end - slot) * sizeof(float);
    memcpy(sort->grid->keys + slot, sort->grid->unsorted_keys + source, size);
    memcpy(to->id + slot, from->id + source, size);
    memcpy(to->x + slot, from->x + source, size);
    memcpy(to->y + slot, from->y + source, size);
    memcpy(to->vx + slot, from->vx + source, size);
    memcpy(to->vy + slot, from->vy + source, size);
    memcpy(to->hx + slot, from->hx + source, size);
    memcpy(to->hy + slot, from->hy + source, size);
    for (int i = 0; i < SHEEP_MAX_MEMORY && from->memory[i]; i++) {
        memcpy(to->memory[i] + slot, from->memory[i] + source, size);
    }
    if (sort->many_tribes) {
        memcpy(to->tribe + slot, from->tribe + source, size);
    }
}

static bool counts_up_from(const int32_t chunk[MOVE_CHUNK], int32_t first)
{
    if (chunk[MOVE_CHUNK - 1] != first + MOVE_CHUNK - 1) {
        return false;
    }
    int32_t differences = 0;
#pragma GCC unroll 1 /* unrolled, it is not vectorised */
    for (int i = 0; i < MOVE_CHUNK; i++) {
        differences |= chunk[i] ^ (first + i);
    }
    return differences == 0;
}

/* Copies the long runs of sheep that kept their order, and gathers the rest. */
static void move_row(const Sort *sort, Span row, const int32_t *order)
{
    int moved = row.first;
    for (int first = row.first; first + 2 * MOVE_CHUNK <= row.end;) {
        int end = first;
        while (end + MOVE_CHUNK <= row.end &&
               counts_up_from(order + end, order[first] + end - first)) {
            end += MOVE_CHUNK;
        }
        if (end - first >= 2 * MOVE_CHUNK) {
            gather(sort, (Span){moved, first}, order);
            copy(sort, (Span){first, end}, order[first]);
            moved = first = end;
        } else {
            first += 2 * MOVE_CHUNK;
        }
    }
    gather(sort, (Span){moved, row.end}, order);
}

/* Sheep that all see each other cost the square of their number. Past a limit, the kernel reads
 * an even sample of the row, which bounds the time of a tick whatever the flock does. */
static int choose_stride(const Grid *grid, Span row, int flock_size)
{
    const int limit = max_int(ALWAYS_EXACT_SHEEP, ALWAYS_EXACT_PAIRS / flock_size);
    int stride = 1;
    for (int i = row.first; i + stride * limit < row.end;) {
        if (grid->keys[i + stride * limit] - grid->keys[i] < grid->reach) {
            stride *= 2;
        } else {
            i += limit / 8;
        }
    }
    return stride;
}

/* Each task sorts the rows that begin in its span. */
static void sort_rows(void *context, int task)
{
    const Sort *sort = context;
    const Grid *grid = sort->grid;
    const Span span = task_span(sort, task, sort->row_tasks);
    for (int row = 0; row <= grid->rows && grid->row_first[row] < span.end; row++) {
        Span slots = {grid->row_first[row], grid->row_first[row + 1]};
        if (slots.first >= span.first && slots.first < slots.end) {
            move_row(sort, slots, sort_row(grid, slots));
            grid->row_stride[row] = choose_stride(grid, slots, sort->count);
        }
    }
}

int grid_sort(Grid *grid, Box field, float radius, const SheepArrays *from, const SheepArrays *to,
              int count, bool many_tribes)
{
    Sort sort = {grid, from, to, count, many_tribes, 1 + (grid->threads - 1) * 16};
    lay_out(grid, field, radius);
    for (int row = 0; row <= grid->rows; row++) {
        grid->row_stride[row] = 1;
    }
    parallel_for(grid->workers, grid->threads, grid->threads, tally_rows, &sort);
    prefix_sum_rows(grid);
    parallel_for(grid->workers, grid->threads, grid->threads, scatter_to_rows, &sort);
    parallel_for(grid->workers, grid->threads, sort.row_tasks, sort_rows, &sort);

    int strides = 1;
    for (int row = 0; row < grid->rows; row++) {
        strides |= grid->row_stride[row];
    }
    grid->thinned = strides > 1;
    int on_field = grid->row_first[grid->rows];
    for (int i = 0; i < SHEEP_PADDING; i++) {
        grid->keys[on_field + i] = INT32_MAX;
    }
    return on_field;
}

int grid_find(const Grid *grid, int32_t key)
{
    int row = clamp_int(grid_key_row(max_int(key, 0)), 0, grid->rows - 1);
    int low = grid->row_first[row];
    /* With no branch on the keys, which could not be predicted. */
    for (int count = grid->row_first[row + 1] - low; count > 0; count /= 2) {
        low += (count + 1) / 2 & -(grid->keys[low + (count - 1) / 2] < key);
    }
    return low;
}

int grid_row_at(const Grid *grid, float y)
{
    return (int)clamp_float((y - grid->origin.y) * (1 / grid->cell.y), 0, (float)(grid->rows - 1));
}

static int column_at(const Grid *grid, float x)
{
    return (int)clamp_float((x - grid->origin.x) * (1 / grid->cell.x), 0, MAX_COLUMNS);
}

Span grid_span(const Grid *grid, int row, float low_x, float high_x)
{
    /* Most spans are short, and a few steps cost less than a second search. */
    enum { STEPS = 8 };
    const int32_t end_key = grid_key(row, column_at(grid, high_x) + 1);
    const int first = grid_find(grid, grid_key(row, column_at(grid, low_x)));
    int end = first;
    for (int i = 0; i < STEPS; i++) {
        end += grid->keys[first + i] < end_key;
    }
    return (Span){first, end < first + STEPS ? end : grid_find(grid, end_key)};
}

GridSearch grid_search(const Grid *grid, Box box)
{
    return (GridSearch){
        .grid = grid,
        .box = box,
        .row = grid_row_at(grid, box.low.y),
        .last_row = grid_row_at(grid, box.high.y),
    };
}

/* Cuts a range of cells, and its copies a period to either side, to ranges that do not overlap.
 * The field is up to a cell longer than the period, which only makes the copies cover more. */
static void wrap_cells(Span cells, int period, int cell_count, Span parts[3])
{
    for (int i = 0, done = 0; i < 3; i++) {
        parts[i] = (Span){max_int(cells.first + (i - 1) * period, done),
                          min_int(cells.end + (i - 1) * period, cell_count)};
        done = max_int(done, parts[i].end);
    }
}

int grid_wrapped_spans(const Grid *grid, int row, int first_column, int last_column, int radii,
                       Span spans[GRID_MAX_WRAPPED_SPANS])
{
    Span rows[3];
    Span columns[3];
    wrap_cells((Span){row - radii, row + radii + 1}, grid->period_rows, grid->rows, rows);
    wrap_cells((Span){first_column - radii * grid->reach, last_column + radii * grid->reach + 1},
               grid->period_columns, grid->period_columns + 2, columns);
    int count = 0;
    for (const Span *part = rows; part < rows + 3; part++) {
        for (int other = part->first; other < part->end; other++) {
            for (int i = 0; i < 3; i++) {
                if (columns[i].first < columns[i].end) {
                    spans[count] = (Span){grid_find(grid, grid_key(other, columns[i].first)),
                                          grid_find(grid, grid_key(other, columns[i].end))};
                    count += spans[count].first < spans[count].end;
                }
            }
        }
    }
    return count;
}
