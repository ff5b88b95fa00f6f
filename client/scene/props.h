/* What stands on the field. A map gives only shapes, so this chooses a look for each. */
#pragma once

#include "base/random.h"
#include "world/map.h"

/* The radius that the house is modelled at. */
#define SCENERY_HOUSE_RADIUS 4.0F

/* No prop reaches further from its middle. */
#define SCENERY_WIDEST_PROP 8.0F

typedef enum Look {
    LOOK_OAK,
    LOOK_PINE,
    LOOK_BUSH,
    LOOK_ROCK,
    LOOK_BALE,
    LOOK_MILL,
    LOOK_POND,
    LOOK_OUTCROP,
    LOOK_FENCE,
} Look;

/* Anything with a look before LOOK_POND. */
typedef struct Prop {
    Look look;
    Vec2 position;
    float radius;
    float variety; /* 0 to 1 */
} Prop;

typedef void PropVisitor(void *context, const Prop *prop);

Look scenery_look(const Obstacle *obstacle);

/* Visits at least the props that reach into the box. */
void scenery_visit_obstacles(const Map *map, Box box, PropVisitor *visit, void *context);

/* The upright cylinder that holds all of a prop. */
float scenery_prop_reach(const Prop *prop);
float scenery_prop_height(const Prop *prop);

/* A large house grows less in height than in width. */
float scenery_house_height_scale(const House *house);

/* The random numbers that belong to one cell of a grid. Each use has a salt of its own. */
static inline Random scenery_dice(int column, int row, uint64_t salt)
{
    return random_stream(salt, (uint32_t)column * (UINT64_C(1) << 32) + (uint32_t)row);
}

/* The cells of a grid that a box touches, with both ends included. */
typedef struct Cells {
    int left, bottom, right, top;
} Cells;

static inline Cells scenery_cells(Box box, float size)
{
    return (Cells){(int)floorf(box.low.x / size), (int)floorf(box.low.y / size),
                   (int)floorf(box.high.x / size), (int)floorf(box.high.y / size)};
}

/* Somewhere in a cell. */
static inline Vec2 scenery_scatter(int column, int row, float size, Random *dice)
{
    const float x = (float)column + random_unit(dice);
    const float y = (float)row + random_unit(dice);
    return (Vec2){x * size, y * size};
}
