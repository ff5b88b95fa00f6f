/* Collision geometry: every solid on a map as capsules, in a bounding-box tree. A circle is a wall
 * of no length; a fence is several walls of no radius. */
#pragma once

#include <stddef.h>

#include "world/map.h"
#include "world/wall_grid.h"

typedef struct Wall {
    Vec2 start, direction;
    float length, radius;
    int solid;       /* shared by the walls of one obstacle, house or edge of the field */
    TribeSet admits; /* the sheep that walk through it, as their house or an edge that wraps */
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
    bool *holds_polygon; /* by node */
    int *first_walls;    /* by obstacle */
    double overlap;      /* how many of the tree's boxes hold a point of the field, on average */
    WallGrid *grid;      /* NULL where the tree does well */
    int *leaves;         /* the node of each wall in the grid */
} Walls;

/* The map must outlive the walls. */
Walls *walls_create(const Map *map);
void walls_destroy(Walls *walls);

typedef struct WallSearch {
    const Walls *walls;
    Box box;
    int node;
    int tests; /* of boxes so far: a measure of work that is the same on every machine */
    WallGridSearch cells;
} WallSearch;

static inline WallSearch walls_search(const Walls *walls, Box box)
{
    WallSearch search = {.walls = walls, .box = box};
    if (walls->grid) {
        search.cells = wall_grid_search(walls->grid, box);
        search.tests = walls->grid->words;
    }
    return search;
}

/* From here on it finds every wall whose box overlaps, even one that passes far away. */
static inline void walls_search_by_boxes(WallSearch *search)
{
    search->cells.grid = NULL;
}

const Wall *walls_next_in_grid(WallSearch *search);

/* The next wall that may touch the box, or NULL. Walls come in the same order whatever the box,
 * and those of one solid come together. */
static inline const Wall *walls_next(WallSearch *search)
{
    if (search->cells.grid) {
        return walls_next_in_grid(search);
    }
    while (search->node < search->walls->node_count) {
        const WallNode *node = &search->walls->nodes[search->node];
        search->tests++;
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

/* The same, and adds its work to `*tests`. */
bool walls_have_room_counted(const Walls *walls, Vec2 point, float radius, TribeSet who,
                             int64_t *tests);

/* The mean tests of a search to this distance, from a sample of points all over the field. */
double walls_mean_tests(const Walls *walls, float reach);
