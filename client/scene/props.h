/* Chooses a prop for each obstacle, by its kind, or else by its shape and size. */
#pragma once

#include "base/random.h"
#include "world/map.h"

/* The radius of the house's mesh. */
#define PROPS_HOUSE_RADIUS 4.0F

/* No prop reaches further from its middle. */
#define PROPS_MAX_RADIUS 8.0F

typedef enum PropKind {
    PROP_OAK,
    PROP_PINE,
    PROP_BUSH,
    PROP_ROCK,
    PROP_BALE,
    PROP_MILL,
    PROP_POND,
    PROP_OUTCROP,
    PROP_FENCE,
} PropKind;

/* Its kind is before PROP_POND. */
typedef struct Prop {
    PropKind kind;
    Vec2 position;
    float radius;
    float variety; /* 0 to 1 */
} Prop;

typedef void PropVisitor(void *context, const Prop *prop);

PropKind props_kind(const Obstacle *obstacle);

/* Visits at least the props that reach into the box. */
void props_visit_obstacles(const Map *map, Box box, PropVisitor *visit, void *context);

/* The prop's bounding cylinder. */
float props_reach(const Prop *prop);
float props_height(const Prop *prop);

/* A large house grows less in height than in width. */
float props_house_height_scale(const House *house);

/* The random stream of one cell of a grid. Each use has its own salt. */
static inline Random props_cell_rng(int column, int row, uint64_t salt)
{
    return random_stream(salt, (uint32_t)column * (UINT64_C(1) << 32) + (uint32_t)row);
}

/* The cells of a grid that a box touches, with both ends included. */
typedef struct Cells {
    int left, bottom, right, top;
} Cells;

static inline Cells props_cells(Box box, float size)
{
    return (Cells){(int)floorf(box.low.x / size), (int)floorf(box.low.y / size),
                   (int)floorf(box.high.x / size), (int)floorf(box.high.y / size)};
}

/* A random point in a cell. */
static inline Vec2 props_scatter(int column, int row, float size, Random *rng)
{
    const float x = (float)column + random_unit(rng);
    const float y = (float)row + random_unit(rng);
    return (Vec2){x * size, y * size};
}
