/* The colours of tribes and of drivers. */
#pragma once

#include "base/colour.h"
#include "base/memory.h"
#include "protocol/message.h"

/* Vermilion and sky blue differ in lightness and in blueness, so they stay apart under each kind of
 * colour blindness. */
static inline Colour palette_tribe(Tribe tribe)
{
    const Colour colours[TRIBE_COUNT] = {0xFBF6EAFF, 0xFF6E38FF, 0x56B4F5FF};
    return colours[tribe];
}

/* Without a team, people have the bright colours, from yellow on, and all others are grey. */
static inline Colour palette_driver(const PlayerInfo players[EXCAVATOR_MAX], int id)
{
    const Colour greys[] = {0x8D99A6FF, 0x6B7580FF, 0xA9A295FF};
    const Colour colours[] = {0xFFBE1AFF, 0x22B8B0FF, 0xEE6FA8FF, 0x9478F0FF,
                              0xFF8A3DFF, 0xE9EDF2FF, 0x3D74E0FF, 0xC4423AFF,
                              0xF7E37CFF, 0x1D7A8CFF, 0xB0358CFF, 0x5B44A8FF,
                              0xF9B79AFF, 0x7BC96FFF, 0xA5DDF5FF, 0x96603AFF};
    if (players[id].tribe != TRIBE_NONE) {
        return palette_tribe(players[id].tribe);
    }
    if (players[id].driver < DRIVER_PLAYER) {
        return greys[id % COUNT_OF(greys)];
    }
    /* A free id still counts, so that nobody changes colour when a player leaves. */
    int index = 0;
    for (int other = 0; other < id; other++) {
        index += players[other].driver != DRIVER_BOT && players[other].driver != DRIVER_PARKED;
    }
    return colours[index % COUNT_OF(colours)];
}
