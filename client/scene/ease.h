/* Frame-rate-independent smoothing. */
#pragma once

#include "base/vec2.h"

/* The fraction of a gap that closes in `dt`, at `rate` a second. */
static inline float ease_fraction(float rate, float dt)
{
    return 1 - expf(-rate * dt);
}

static inline float ease(float value, float target, float rate, float dt)
{
    return value + (target - value) * ease_fraction(rate, dt);
}

/* By the shorter way round. */
static inline float ease_angle(float angle, float target, float rate, float dt)
{
    return wrap_angle(angle + wrap_angle(target - angle) * ease_fraction(rate, dt));
}

/* Smoothstep: 0 at `from` and 1 at `to`. Either may be the larger. */
static inline float ease_step(float from, float to, float value)
{
    float t = clamp_float((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}
