/* The colours of tribes and of drivers. */
#pragma once

#include "base/colour.h"
#include "base/memory.h"
#include "world/map.h"

/* Vermilion and sky blue differ in lightness and in blueness, so they stay apart under each kind of
 * colour blindness. */
static inline Colour palette_tribe(Tribe tribe)
{
    const Colour colours[TRIBE_COUNT] = {0xFBF6EAFF, 0xFF6E38FF, 0x56B4F5FF};
    return colours[tribe];
}

static inline Colour palette_driver(int excavator, Tribe tribe)
{
    const Colour colours[] = {0xFFBE1AFF, 0x22B8B0FF, 0xEE6FA8FF, 0x9478F0FF,
                              0xFF8A3DFF, 0xE9EDF2FF, 0x3D74E0FF, 0xC4423AFF,
                              0xF7E37CFF, 0x1D7A8CFF, 0xB0358CFF, 0x5B44A8FF,
                              0xF9B79AFF, 0x707A8AFF, 0xA5DDF5FF, 0x96603AFF};
    return tribe == TRIBE_NONE ? colours[excavator % COUNT_OF(colours)] : palette_tribe(tribe);
}
