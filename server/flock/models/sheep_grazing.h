/* What a calm sheep of the `sheep` model does: it stands, walks, or runs to the others. */
#pragma once

#include "flock/kernel/neighbours.h"
#include "flock/kernel/surroundings.h"

#define WALK_SPEED 0.15F

enum { GRAZE_TICKS = TICK_RATE }; /* between two calls of grazing_plan */

/* Salts for each sheep's random values, which last for life, a bout, a whim or a tick. */
enum { NERVE, LEGS, LONER, PHASE, WALKS, HURRY, WHIM_X, WHIM_Y, STARTS, STOPS, QUIRKS };

/* A number from 0 to 1 that this sheep keeps for as long as `epoch` stays the same. */
LANES_INLINE Floats quirk(const Block *sheep, unsigned which, Bits epoch)
{
    return block_random(sheep, epoch * QUIRKS + which);
}

LANES_INLINE Floats trait(const Block *sheep, unsigned which)
{
    return quirk(sheep, which, (Bits){0});
}

/* Counts periods of 2^bits ticks. Each sheep has its own phase, so they never change together. */
LANES_INLINE Bits epoch_of(const Block *sheep, int bits)
{
    const Bits clock = (Bits)to_ints(trait(sheep, PHASE) * 4096) + (uint32_t)sheep->step->tick;
    return (clock >> bits) + 1;
}

LANES_INLINE Vecs whim(const Block *sheep, Bits epoch)
{
    return (Vecs){2 * quirk(sheep, WHIM_X, epoch) - 1, 2 * quirk(sheep, WHIM_Y, epoch) - 1};
}

/* The velocity that each calm sheep wants until the next call. Its outlook holds the last one, and
 * `centre` is C. */
#define grazing_plan WIDE(grazing_plan)
Vecs grazing_plan(Block *sheep, Mask calm, const Neighbours *near, Vecs centre,
                  const Surroundings *around);
