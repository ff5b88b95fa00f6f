/* Finds an excavator's way across the terrain: round walls, and round sheep rather than through
 * them. One pathfinder can serve any number of bots, one at a time. */
#pragma once

#include "world/nav_grid.h"

enum { PATH_MAX_POINTS = 48 };

/* The start of a way; a long one is cut short. */
typedef struct Path {
    Vec2 points[PATH_MAX_POINTS];
    int count;
} Path;

typedef struct Pathfinder Pathfinder;

/* The terrain must outlive the pathfinder. */
Pathfinder *pathfinder_create(const NavGrid *nav_grid);
void pathfinder_destroy(Pathfinder *pathfinder);

/* Forgets what pathfinder_avoid_sheep marked. */
void pathfinder_clear(Pathfinder *pathfinder);

/* Makes the ground near a sheep costly. */
void pathfinder_avoid_sheep(Pathfinder *pathfinder, Vec2 sheep);

/* Makes the ground under a standing machine all but impassable. */
void pathfinder_block(Pathfinder *pathfinder, Vec2 excavator);

/* If there is no way to `to`, the path leads as near as it can. */
void pathfinder_find(Pathfinder *pathfinder, Vec2 from, Vec2 to, Path *path);
