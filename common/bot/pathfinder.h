/* A* paths for an excavator, round walls and sheep. Any number of bots can share one pathfinder,
 * one at a time. */
#pragma once

#include "world/nav_grid.h"

enum { PATH_MAX_POINTS = 48 };

/* A longer path is truncated. */
typedef struct Path {
    Vec2 points[PATH_MAX_POINTS];
    int count;
} Path;

#define PATH_CAREFUL_WEIGHT 1.3F

typedef struct Pathfinder Pathfinder;

/* The grid must outlive the pathfinder. */
Pathfinder *pathfinder_create(const NavGrid *grid);
void pathfinder_destroy(Pathfinder *finder);

/* Clears the costs added by the next two functions. */
void pathfinder_clear(Pathfinder *finder);

/* Makes the ground near a sheep costly. */
void pathfinder_avoid_sheep(Pathfinder *finder, Vec2 sheep);

/* Makes the ground under a standing excavator all but impassable. */
void pathfinder_block(Pathfinder *finder, Vec2 excavator);

/* Whether an excavator at one point can drive to the other, or up to it if it is beside a wall. */
bool pathfinder_connects(Pathfinder *finder, Vec2 from, Vec2 to);

/* If `to` is unreachable, the path ends as near to it as it can. A weight of 1 finds the cheapest
 * path, and a greater one searches less. */
void pathfinder_find(Pathfinder *finder, Vec2 from, Vec2 to, float heuristic_weight, Path *path);
