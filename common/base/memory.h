/* Allocation that logs and exits when memory runs out. Sizes are bounded where input is read.
 * Release with free(). */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A zeroed array. */
#define NEW(type, count) ((type *)memory_new((size_t)(count), sizeof(type)))

/* Grows `array`, if need be, to hold `needed` items. New items are not zeroed. */
#define RESERVE(array, capacity, needed) \
    ((array) = memory_reserve((array), &(capacity), (needed), sizeof(*(array))))

/* Logs and exits. The shared library defines its own. */
_Noreturn void memory_exhausted(void);

void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_reserve(void *array, int *capacity, int needed, size_t size)
    __attribute__((returns_nonnull));
char *memory_copy_text(const char *text) __attribute__((returns_nonnull));
