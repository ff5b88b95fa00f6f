#include "base/memory.h"

#include <string.h>

#include "base/log.h"

__attribute__((weak)) void memory_exhausted(void)
{
    log_error("out of memory");
    _Exit(EXIT_FAILURE);
}

static void *or_exit(void *block)
{
    if (!block) {
        memory_exhausted();
    }
    return block;
}

void *memory_new(size_t count, size_t size)
{
    return or_exit(calloc(count > 0 ? count : 1, size));
}

void *memory_reserve(void *array, int *capacity, int needed, size_t size)
{
    if (array && needed <= *capacity) {
        return array;
    }
    const int grown = needed + needed / 4 + 8;
    array = or_exit(realloc(array, (size_t)grown * size));
    *capacity = grown;
    return array;
}

char *memory_copy_text(const char *text)
{
    return or_exit(strdup(text));
}
