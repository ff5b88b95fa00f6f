/* A flow field to the houses, for each tribe. It leads round ponds and through the middle of
 * gates. */
#pragma once

#include "world/nav_grid.h"

typedef struct Way {
    float distance; /* INFINITY if unreachable; inflated beside walls */
    Vec2 direction;
} Way;

typedef struct Routes {
    NavGrid terrain;        /* the name is a part of the model interface */
    Way *ways[TRIBE_COUNT]; /* NULL for a tribe with no sheep or no house */
} Routes;

/* The walls must outlive the routes. NULL if the map has no house. */
Routes *routes_create(const Walls *walls);
void routes_destroy(Routes *routes);

Way routes_way(const Routes *routes, Tribe tribe, Vec2 point);
