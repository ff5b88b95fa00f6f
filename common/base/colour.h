/* Packed colours. */
#pragma once

#include <stdint.h>

#include "base/vec2.h"

/* 0xRRGGBBAA, in sRGB. */
typedef uint32_t Colour;

#define COLOUR_WHITE 0xFFFFFFFFU

/* Red, green, blue or alpha, from 0 to 1. */
static inline float colour_channel(Colour colour, int channel)
{
    return (float)(colour >> (24 - 8 * channel) & 0xFF) / 255;
}

static inline Colour colour_mix(Colour from, Colour to, float fraction)
{
    const uint32_t weight = (uint32_t)(clamp_float(fraction, 0, 1) * 256);
    Colour mixed = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        mixed |=
            ((from >> shift & 0xFF) * (256 - weight) + (to >> shift & 0xFF) * weight) >> 8 << shift;
    }
    return mixed;
}

/* Multiplies its alpha. */
static inline Colour colour_fade(Colour colour, float fraction)
{
    return colour_mix(colour & ~0xFFU, colour, fraction);
}
