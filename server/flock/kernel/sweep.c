/* Walks the sorted flock a block at a time: finds the block's candidates, lets the model steer
 * it, moves it, and hands the few sheep that touch something to contact. */
#include "flock/contact.h"
#include "flock/kernel/surroundings.h"

enum { SHEEP_PER_SURVEY = 256 };

/* The bounding box of these slots of one row. */
LANES_INLINE Box box_of(const Grid *grid, int first, int end)
{
    const float rounding = 0.02F;
    const int32_t key = grid->keys[first];
    Vec2 low = {(float)grid_key_column(key) * grid->cell.x,
                (float)grid_key_row(key) * grid->cell.y};
    Vec2 high = {(float)(grid_key_column(grid->keys[end - 1]) + 1) * grid->cell.x,
                 low.y + grid->cell.y};
    return box_grow((Box){vec2_add(grid->origin, low), vec2_add(grid->origin, high)}, rounding);
}

LANES_INLINE void find_candidates(Block *block, RowWindow windows[3], int count)
{
    const Step *step = block->step;
    block->first_column = grid_key_column(step->grid->keys[block->first_slot]);
    block->last_column = grid_key_column(step->grid->keys[block->first_slot + count - 1]);
    const int first = block->first_column - step->grid->reach;
    const int last = block->last_column + step->grid->reach;
    block->below = row_window_slide(&windows[0], step, first, last);
    block->own_row = row_window_slide(&windows[1], step, first, last);
    block->above = row_window_slide(&windows[2], step, first, last);
}

LANES_INLINE Vecs load_vecs(const float *x, const float *y, int slot)
{
    return (Vecs){load(x + slot), load(y + slot)};
}

/* Without this, a flock of a million waits for memory in a twentieth of its tick. */
LANES_INLINE void prefetch_block(const SheepArrays *now, int slot)
{
    __builtin_prefetch(now->vx + slot);
    __builtin_prefetch(now->vy + slot);
    __builtin_prefetch(now->hx + slot);
    __builtin_prefetch(now->hy + slot);
    __builtin_prefetch(now->id + slot);
    __builtin_prefetch(now->tribe + slot);
}

LANES_INLINE void load_block(Block *block, const SheepArrays *now, int slot)
{
    prefetch_block(now, slot + SHEEP_PADDING);
    block->position = load_vecs(now->x, now->y, slot);
    block->velocity = load_vecs(now->vx, now->vy, slot);
    block->heading = load_vecs(now->hx, now->hy, slot);
    block->id = (Bits)load_ints(now->id + slot);
    block->tribe = load_ints(now->tribe + slot);
    if (now->memory[0]) {
        block->memory = load_vecs(now->memory[0], now->memory[1], slot);
    }
    if (now->memory[2]) {
        block->outlook = load_vecs(now->memory[2], now->memory[3], slot);
    }
    block->shares_spot = (Mask){0};
}

LANES_INLINE void store_vecs(float *x, float *y, int slot, Vecs value, int count)
{
    memcpy(x + slot, &value.x, (size_t)count * sizeof *x);
    memcpy(y + slot, &value.y, (size_t)count * sizeof *y);
}

LANES_INLINE void store_block(const Block *block, const SheepArrays *next, int count)
{
    const int slot = block->first_slot;
    store_vecs(next->x, next->y, slot, weigh_in(block->position, TICK_DT, block->velocity), count);
    store_vecs(next->vx, next->vy, slot, block->velocity, count);
    store_vecs(next->hx, next->hy, slot, block->heading, count);
    if (next->memory[0]) {
        store_vecs(next->memory[0], next->memory[1], slot, block->memory, count);
    }
    if (next->memory[2]) {
        store_vecs(next->memory[2], next->memory[3], slot, block->outlook, count);
    }
}

/* Turns each sheep by an angle drawn evenly from the width of the noise. */
static void add_noise(Block *block)
{
    /* Complemented, so that a model's own draws for the tick are different ones. */
    const Floats draw = block_random(block, ~(Bits)all_ints((int32_t)block->step->tick));
    const Vecs turn = unit(turn_of((draw - 0.5F) * radians(block->step->rules->noise)));
    block->velocity = rotate(block->velocity, turn);
    block->heading = unit(rotate(block->heading, turn));
}

LANES_INLINE void resolve_contacts(const Block *block)
{
    Floats stride = length(block->velocity) * TICK_DT;
    Floats reach = smaller(stride + (CONTACT_RADIUS + CONTACT_NUDGE),
                           larger(stride + CONTACT_ROUNDING, all(CONTACT_RANGE)));
    unsigned sharing = mask_bits(block->shares_spot);
    unsigned touching = mask_bits(less(block->clearance, reach));
    for (unsigned lanes = (sharing | touching) & block->live; lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        contact_resolve(block->step, block->first_slot + lane, sharing >> lane & 1);
    }
}

/* Steps slots of one row. Stores may spill up to `task_end`: later blocks overwrite them. */
static void sweep_row(Block *block, const Model *model, Span slots, int task_end)
{
    const Step *step = block->step;
    const Grid *grid = step->grid;
    const int row = grid_key_row(grid->keys[slots.first]);
    const int column = grid_key_column(grid->keys[slots.first]) - grid->reach;
    RowWindow windows[] = {row_window_open(grid, row - 1, column),
                           row_window_open(grid, row, column),
                           row_window_open(grid, row + 1, column)};
    block->row = row;
    memset(block->far_windows, 0, sizeof block->far_windows);
    memset(block->wide_windows, 0, sizeof block->wide_windows);
    for (int slot = slots.first; slot < slots.end; slot += LANES) {
        const int count = min_int(LANES, slots.end - slot);
        if ((slot - slots.first) % SHEEP_PER_SURVEY == 0) {
            const int end = min_int(slot + SHEEP_PER_SURVEY, slots.end);
            surroundings_survey(block, box_of(grid, slot, end));
        }
        block->first_slot = slot;
        block->live = (1U << count) - 1;
        block->box = box_of(grid, slot, slot + count);
        find_candidates(block, windows, count);
        load_block(block, &step->now, slot);
        model->steer(block);
        if (step->rules->noise > 0 && !model->grazes) {
            add_noise(block);
        }
        if (slot + LANES <= task_end) {
            store_block(block, &step->next, LANES);
        } else {
            store_block(block, &step->next, count);
        }
        resolve_contacts(block);
    }
}

static void sweep(const Step *step, const Model *model, Span slots)
{
    Block block = {.step = step};
    for (int slot = slots.first; slot < slots.end;) {
        int row_end =
            min_int(step->grid->row_first[grid_key_row(step->grid->keys[slot]) + 1], slots.end);
        sweep_row(&block, model, (Span){slot, row_end}, slots.end);
        slot = row_end;
    }
}

#define DECLARE_ROW(name) extern const Model WIDE(model_##name);
#define ADDRESS_ROW(name) &WIDE(model_##name),
MODEL_TABLE(DECLARE_ROW)
static const Model *const models[] = {MODEL_TABLE(ADDRESS_ROW)};

const Kernel WIDE(kernel) = {LANES_SIMD, models, sweep};
