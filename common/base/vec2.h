/* 2D vectors and boxes. Metres, and radians counter-clockwise from +x. */
#pragma once

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846F

/* A vector shorter than this has no direction. */
#define VEC2_TINY 1e-6F

typedef struct Vec2 {
    float x, y;
} Vec2;

typedef struct Box {
    Vec2 low, high;
} Box;

static inline float min_float(float a, float b)
{
    return a < b ? a : b;
}

static inline float max_float(float a, float b)
{
    return a > b ? a : b;
}

static inline float clamp_float(float value, float low, float high)
{
    return min_float(max_float(value, low), high);
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high)
{
    return min_int(max_int(value, low), high);
}

/* Moves `value` towards `target` by at most `step`. */
static inline float approach(float value, float target, float step)
{
    return clamp_float(target, value - step, value + step);
}

static inline float radians(float degrees)
{
    return degrees * (PI / 180);
}

/* The same angle, from -pi to pi. */
static inline float wrap_angle(float angle)
{
    return remainderf(angle, 2 * PI);
}

static inline Vec2 vec2_add(Vec2 a, Vec2 b)
{
    return (Vec2){a.x + b.x, a.y + b.y};
}

static inline Vec2 vec2_sub(Vec2 a, Vec2 b)
{
    return (Vec2){a.x - b.x, a.y - b.y};
}

static inline Vec2 vec2_scale(Vec2 a, float factor)
{
    return (Vec2){a.x * factor, a.y * factor};
}

/* a + factor * b */
static inline Vec2 vec2_mul_add(Vec2 a, float factor, Vec2 b)
{
    return (Vec2){a.x + factor * b.x, a.y + factor * b.y};
}

static inline Vec2 vec2_lerp(Vec2 a, Vec2 b, float fraction)
{
    return vec2_mul_add(a, fraction, vec2_sub(b, a));
}

static inline float vec2_dot(Vec2 a, Vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive when `b` points to the left of `a`. */
static inline float vec2_cross(Vec2 a, Vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline Vec2 vec2_left(Vec2 a)
{
    return (Vec2){-a.y, a.x};
}

static inline float vec2_length(Vec2 a)
{
    return sqrtf(vec2_dot(a, a));
}

static inline float vec2_distance(Vec2 a, Vec2 b)
{
    return vec2_length(vec2_sub(a, b));
}

/* Zero for a vector with no direction. */
static inline Vec2 vec2_unit(Vec2 a)
{
    float length = vec2_length(a);
    return length < VEC2_TINY ? (Vec2){0, 0} : (Vec2){a.x / length, a.y / length};
}

/* Shortens `a` to `limit` if it is longer. */
static inline Vec2 vec2_cap(Vec2 a, float limit)
{
    float length = vec2_length(a);
    return length > limit ? vec2_scale(a, limit / length) : a;
}

static inline Vec2 vec2_from_angle(float angle)
{
    return (Vec2){cosf(angle), sinf(angle)};
}

static inline float vec2_angle(Vec2 a)
{
    return atan2f(a.y, a.x);
}

static inline Box box_around(Vec2 centre, float reach)
{
    return (Box){{centre.x - reach, centre.y - reach}, {centre.x + reach, centre.y + reach}};
}

static inline Box box_grow(Box box, float margin)
{
    return (Box){{box.low.x - margin, box.low.y - margin},
                 {box.high.x + margin, box.high.y + margin}};
}

static inline Box box_union(Box a, Box b)
{
    return (Box){{min_float(a.low.x, b.low.x), min_float(a.low.y, b.low.y)},
                 {max_float(a.high.x, b.high.x), max_float(a.high.y, b.high.y)}};
}

/* The box with these two opposite corners. */
static inline Box box_between(Vec2 a, Vec2 b)
{
    return box_union((Box){a, a}, (Box){b, b});
}

static inline bool box_overlaps(Box a, Box b)
{
    /* One branch instead of four: tree searches spend their time here. */
    return max_float(max_float(a.low.x - b.high.x, b.low.x - a.high.x),
                     max_float(a.low.y - b.high.y, b.low.y - a.high.y)) <= 0;
}

static inline bool box_contains(Box box, Vec2 point)
{
    return point.x >= box.low.x && point.x <= box.high.x && point.y >= box.low.y &&
           point.y <= box.high.y;
}

/* The point of the box that is nearest to `point`. */
static inline Vec2 box_clamp(Box box, Vec2 point)
{
    return (Vec2){clamp_float(point.x, box.low.x, box.high.x),
                  clamp_float(point.y, box.low.y, box.high.y)};
}
