/* Repeatable random numbers: a SplitMix64 stream. Not for secrets. */
#pragma once

#include <stdint.h>

typedef struct Random {
    uint64_t state;
} Random;

static inline uint64_t random_next(Random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* One of many unrelated streams that a seed gives. */
static inline Random random_stream(uint64_t seed, uint64_t stream)
{
    Random mixer = {seed};
    mixer.state = random_next(&mixer) ^ stream;
    return (Random){random_next(&mixer)};
}

/* In [0, 1). */
static inline float random_unit(Random *random)
{
    return (float)(random_next(random) >> 40) * 0x1p-24F;
}

static inline float random_between(Random *random, float low, float high)
{
    return low + (high - low) * random_unit(random);
}

/* In [0, count). */
static inline int random_below(Random *random, int count)
{
    return (int)(((random_next(random) >> 32) * (uint64_t)count) >> 32);
}
