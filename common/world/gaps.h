/* Finds the narrow places between walls, which a grid of cells gets wrong. */
#pragma once

#include "world/walls.h"

enum { GAPS_MAX = 256 };

/* The shortest line across it, from the end of one wall to another wall. */
typedef struct Gap {
    Vec2 from, to;
} Gap;

/* Those between the two widths. Returns their number. On a map with thousands of crowded walls it
 * stops early, with those found so far. */
int gaps_find(const Walls *walls, float least, float most, Gap gaps[GAPS_MAX]);
