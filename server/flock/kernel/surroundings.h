/* What sheep sense besides each other: excavators, their goal and obstacles. A block looks only
 * at what is near it. */
#pragma once

#include "flock/kernel/block.h"

typedef struct Surroundings {
    Vecs fear;  /* F: a unit vector away from each excavator in range */
    Vecs goal;  /* G: a unit vector to the nearest house or pointer in range */
    Vecs avoid; /* O: a unit vector away from each obstacle in range */

    /* The same as `avoid`, and their number, for only the obstacles that are ahead or close. */
    Vecs dodge;
    Ints dodge_count;

    Floats wall_distance; /* to the nearest obstacle, or the avoid radius if that is less */
} Surroundings;

/* Lists in the block the walls and excavators that matter to any sheep in the box. */
#define surroundings_survey WIDE(surroundings_survey)
void surroundings_survey(Block *block, Box box);

/* Every model calls this, as it also finds the block's clearance. */
#define surroundings_sense WIDE(surroundings_sense)
void surroundings_sense(Block *sheep, Surroundings *around);
