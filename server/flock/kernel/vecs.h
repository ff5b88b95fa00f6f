/* A 2D vector in each SIMD lane, with the operations that the models use. */
#pragma once

#include "flock/kernel/lanes.h"

typedef struct Vecs {
    Floats x, y;
} Vecs;

LANES_INLINE Vecs all_vecs(Vec2 value)
{
    return (Vecs){all(value.x), all(value.y)};
}

LANES_INLINE Vecs plus(Vecs a, Vecs b)
{
    return (Vecs){a.x + b.x, a.y + b.y};
}

LANES_INLINE Vecs minus(Vecs a, Vecs b)
{
    return (Vecs){a.x - b.x, a.y - b.y};
}

LANES_INLINE Vecs times(Floats factor, Vecs a)
{
    return (Vecs){factor * a.x, factor * a.y};
}

/* sum + weight * term */
LANES_INLINE Vecs weigh_in(Vecs sum, float weight, Vecs term)
{
    return plus(sum, times(all(weight), term));
}

LANES_INLINE Vecs plus_where(Mask mask, Vecs sum, Vecs term)
{
    return (Vecs){add_where(mask, sum.x, term.x), add_where(mask, sum.y, term.y)};
}

LANES_INLINE Vecs pick_vecs(Mask mask, Vecs yes, Vecs no)
{
    return (Vecs){pick(mask, yes.x, no.x), pick(mask, yes.y, no.y)};
}

LANES_INLINE Floats dot(Vecs a, Vecs b)
{
    return a.x * b.x + a.y * b.y;
}

LANES_INLINE Floats cross(Vecs a, Vecs b)
{
    return a.x * b.y - a.y * b.x;
}

LANES_INLINE Floats length(Vecs a)
{
    return root(dot(a, a));
}

LANES_INLINE Mask is_zero(Vecs a)
{
    return less(dot(a, a), all(VEC2_TINY * VEC2_TINY));
}

/* `otherwise` where `a` has no direction. */
LANES_INLINE Vecs unit_or(Vecs a, Vecs otherwise)
{
    return pick_vecs(is_zero(a), otherwise, times(1 / length(a), a));
}

LANES_INLINE Vecs unit(Vecs a)
{
    return unit_or(a, (Vecs){0});
}

/* Shortens `a` to `limit` where it is longer. */
LANES_INLINE Vecs cap(Vecs a, float limit)
{
    Floats size = length(a);
    return pick_vecs(less(all(limit), size), times(limit / size, a), a);
}

LANES_INLINE Floats wrap_offset(Floats offset, float period)
{
    offset = pick(less(offset, all(period / 2)), offset, offset - period);
    return pick(less(offset, all(-period / 2)), offset + period, offset);
}

/* The shortest form of the offset between two points of a field of this size that wraps. */
LANES_INLINE Vecs nearest_image(Vecs offset, Vec2 size)
{
    return (Vecs){wrap_offset(offset.x, size.x), wrap_offset(offset.y, size.y)};
}

/* Turns `a` by the angle whose cosine and sine are `turn`. */
LANES_INLINE Vecs rotate(Vecs a, Vecs turn)
{
    return (Vecs){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

/* The unit vector `to`, if `from` can reach it within the turn `limit` (a cosine and a sine);
 * else `from` turned that far towards it. */
LANES_INLINE Vecs turn_towards(Vecs from, Vecs to, Vec2 limit)
{
    /* Compares the angles by the sine of their difference, which is exact for small ones too. */
    Floats side = cross(from, to);
    Floats ahead = dot(from, to);
    Mask too_far = less(ahead * limit.y, magnitude(side) * limit.x) |
                   (less(ahead, all(0)) & less(all(0), all(limit.x)));
    Vecs turn = {all(limit.x), pick(less(side, all(0)), all(-limit.y), all(limit.y))};
    return pick_vecs(too_far, unit(rotate(from, turn)), to);
}

/* The signed angle from `from` to `to`; 0 where `to` is zero. Good to 1e-6 radians. */
LANES_INLINE Floats angle(Vecs from, Vecs to)
{
    Floats ahead = dot(from, to);
    Floats side = cross(from, to);
    Floats low = smaller(magnitude(ahead), magnitude(side));
    Floats high = larger(magnitude(ahead), magnitude(side));

    /* Past a sixteenth of a turn, measure back from the eighth: the series then converges fast. */
    Mask far = less(high * 0.41421356F, low);
    Floats t = pick(far, low - high, low) / pick(far, low + high, high);
    Floats s = t * t;
    Floats result =
        pick(far, all(PI / 4), all(0)) +
        t * (1 + s * (-1.0F / 3 +
                      s * (1.0F / 5 +
                           s * (-1.0F / 7 + s * (1.0F / 9 + s * (-1.0F / 11 + s * (1.0F / 13)))))));

    result = pick(less(magnitude(ahead), magnitude(side)), PI / 2 - result, result);
    result = pick(less(ahead, all(0)), PI - result, result);
    result = pick(less(side, all(0)), -result, result);
    return pick(is_zero(to), all(0), result);
}

/* The cosine and sine of an angle. */
LANES_INLINE Vecs turn_of(Floats angle)
{
    /* Taylor series for an eighth of the angle less its whole turns, doubled three times. */
    Floats t = (angle - 2 * PI * to_floats(to_ints(angle / (2 * PI)))) / 8;
    Floats s = t * t;
    Vecs turn = {
        1 + s * (-1.0F / 2 + s * (1.0F / 24 + s * (-1.0F / 720 + s * (1.0F / 40320)))),
        t * (1 + s * (-1.0F / 6 + s * (1.0F / 120 + s * (-1.0F / 5040 + s * (1.0F / 362880)))))};
    for (int i = 0; i < 3; i++) {
        turn = rotate(turn, turn);
    }
    return turn;
}
