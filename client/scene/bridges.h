/* Finds bridges, which no map names: a bridge is two legs of fence that run side by side, with a
 * pond behind each. */
#pragma once

#include "world/walls.h"

enum { BRIDGES_MAX = 16 };

typedef struct Bridge {
    Vec2 rails[2][2]; /* both run the same way, and the second is on the left */
} Bridge;

/* Those near the box. Its work is bounded, so a very dense map may have more. */
int bridges_find(const Walls *walls, Box box, Bridge bridges[BRIDGES_MAX]);
