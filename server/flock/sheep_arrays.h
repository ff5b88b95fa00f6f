/* A flock's state: one flat array for each quantity. */
#pragma once

#include <stdint.h>

#include "base/vec2.h"

/* Every array has this many spare items, so that a vector load may run past the last sheep. */
enum { SHEEP_PADDING = 64 };

enum { SHEEP_MAX_MEMORY = 4 };

/* Sheep that have reached their house are marked with this y, which sorts them last. */
#define SHEEP_GONE INFINITY

/* The minimum neighbour radius, whatever the rules say, so that bodies can collide. */
#define SHEEP_LEAST_SIGHT 1.5F

typedef struct SheepArrays {
    float *x, *y;
    float *vx, *vy;
    float *hx, *hy; /* the heading, a unit vector */
    int32_t *id;
    int32_t *tribe;
    float *memory[SHEEP_MAX_MEMORY]; /* the model's own; NULL past the pairs that it keeps */
} SheepArrays;

SheepArrays sheep_arrays_create(int count, int memory_count);
void sheep_arrays_free(SheepArrays *sheep);

static inline Vec2 sheep_position(const SheepArrays *sheep, int slot)
{
    return (Vec2){sheep->x[slot], sheep->y[slot]};
}

static inline Vec2 sheep_velocity(const SheepArrays *sheep, int slot)
{
    return (Vec2){sheep->vx[slot], sheep->vy[slot]};
}
