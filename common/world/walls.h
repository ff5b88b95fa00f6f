/* Collision geometry: every solid on a map as capsules, in a bounding-box tree. A circle is a wall
 * of no length; a fence is several walls of no radius. */
#pragma once

#include <stddef.h>

#include "world/map.h"

/* A set of tribes, one bit each. Excavators belong to the empty set: every wall stops them. */
typedef unsigned TribeSet;
#define TRIBE_BIT(tribe) (1U << (tribe))
#define NO_TRIBES 0U
#define ALL_TRIBES (TRIBE_BIT(TRIBE_COUNT) - 1)

typedef struct Wall {
    Vec2 start, direction;
    float length, radius;
    int solid;       /* shared by the walls of one obstacle, house or edge of the field */
    TribeSet admits; /* the sheep that walk through it, because it is their house */
} Wall;

/* Nodes are in depth-first order, so a search needs no stack. */
typedef struct WallNode {
    Box box;
    int skip; /* the node after this subtree */
    int wall; /* -1 in a branch */
} WallNode;

typedef struct Walls {
    const Map *map;
    Wall *walls;
    WallNode *nodes;
    int wall_count, node_count;
} Walls;

/* The map must outlive the walls. */
Walls *walls_create(const Map *map);
void walls_destroy(Walls *walls);

typedef struct WallSearch {
    const Walls *walls;
    Box box;
    int node;
} WallSearch;

static inline WallSearch walls_search(const Walls *walls, Box box)
{
    return (WallSearch){walls, box, 0};
}

/* The next wall that may touch the box, or NULL. Walls come in the same order whatever the box,
 * and those of one solid come together. */
static inline const Wall *walls_next(WallSearch *search)
{
    while (search->node < search->walls->node_count) {
        const WallNode *node = &search->walls->nodes[search->node];
        if (!box_overlaps(node->box, search->box)) {
            search->node = node->skip;
            continue;
        }
        search->node++;
        if (node->wall >= 0) {
            return &search->walls->walls[node->wall];
        }
    }
    return NULL;
}

/* The box round the wall that walls_next has just returned. */
static inline Box walls_found_box(const WallSearch *search)
{
    return search->walls->nodes[search->node - 1].box;
}

/* The distance from the wall's surface, negative inside it, and the direction away from it. */
float wall_distance(const Wall *wall, Vec2 point, Vec2 *away);

/* The distance to the nearest wall that stops `who`, or `reach` if none is that near. */
float walls_clearance(const Walls *walls, Vec2 point, float reach, TribeSet who);

/* Whether the straight path keeps more than `margin` from every wall that stops `who`. */
bool walls_path_is_clear(const Walls *walls, Vec2 from, Vec2 to, float margin, TribeSet who);

/* Whether a body of this radius can stand here: in the field, and in no obstacle. */
bool walls_have_room(const Walls *walls, Vec2 point, float radius, TribeSet who);
