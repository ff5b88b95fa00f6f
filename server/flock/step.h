/* Everything that one tick of the flock reads and writes. Sheep read `now`, and write only their
 * own slot of `next`, so they can be stepped in any order and on any thread. */
#pragma once

#include "flock/grid.h"
#include "flock/rules.h"
#include "world/excavator.h"
#include "world/route.h"

/* On a field that wraps, Herders has each excavator this many times: where it is, and beyond the
 * farther edges and corner. One of them is the nearest to any sheep. */
enum { WRAP_IMAGES = 4 };

/* Bit 0 of `image` moves the point past the farther edge in x, and bit 1 in y. */
static inline Vec2 wrap_image(Vec2 point, int image, Vec2 size)
{
    return (Vec2){point.x - (image & 1 ? copysignf(size.x, point.x) : 0),
                  point.y - (image & 2 ? copysignf(size.y, point.y) : 0)};
}

/* The excavators and pointers that sheep react to. */
typedef struct Herders {
    const Excavator *excavators; /* as they stood at the tick's start, which sheep react to */
    const Vec2 *centres;         /* of the same excavators at its end, which sheep keep out of */
    int count;
    const Vec2 *pointers;
    int pointer_count;
} Herders;

typedef struct Step {
    const Rules *rules;
    const Walls *walls;
    const Routes *routes; /* NULL unless the model asks for them and there is a house */
    Herders herders;
    const Grid *grid;
    SheepArrays now, next;
    bool many_tribes;
    bool wraps;
    bool bounces; /* a sheep that cannot stop turns away from a wall that it meets head on */
    bool is_solid;
    uint32_t seed;
    Tick tick;

    /* Worked out once from the rules. */
    float view_cosine; /* of half the arc */
    Vec2 turn_limit;   /* cosine and sine of the largest turn in a tick */
} Step;
