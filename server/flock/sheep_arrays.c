#include "flock/sheep_arrays.h"

#include "base/memory.h"

enum { FIXED_ARRAYS = 8, PAGE_ITEMS = 1024, LINE_ITEMS = 16 };

SheepArrays sheep_arrays_create(int count, int memory_count)
{
    /* Each array starts 5 cache lines further into its page than the last. At equal offsets they
     * would all compete for one set of the cache. */
    const ptrdiff_t size = ((count + SHEEP_PADDING) / PAGE_ITEMS + 1) * PAGE_ITEMS + 5 * LINE_ITEMS;
    float *items = NEW(float, size *(FIXED_ARRAYS + memory_count));
    SheepArrays sheep = {
        .x = items,
        .y = items + size,
        .vx = items + 2 * size,
        .vy = items + 3 * size,
        .hx = items + 4 * size,
        .hy = items + 5 * size,
        .id = (int32_t *)(items + 6 * size),
        .tribe = (int32_t *)(items + 7 * size),
    };
    for (int i = 0; i < memory_count; i++) {
        sheep.memory[i] = items + (FIXED_ARRAYS + i) * size;
    }
    return sheep;
}

void sheep_arrays_free(SheepArrays *sheep)
{
    free(sheep->x);
    *sheep = (SheepArrays){0};
}
