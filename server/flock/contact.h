/* Collision response for one sheep, after its model has moved it. Few sheep are near a solid, so
 * the kernel picks them out and this is scalar code. */
#pragma once

#include "flock/step.h"

/* How far the widest sheep's centre keeps from a wall or a hull, where there is room. */
#define CONTACT_RADIUS 0.3F

/* A sheep that starts a tick farther than this from every solid is skipped: at RULES_MAX_SPEED it
 * cannot reach one, apart from the rounding of its position on the largest field. */
#define CONTACT_RANGE 1.0F
#define CONTACT_ROUNDING 0.002F

/* The radius that a squeezed sheep shrinks to. */
#define CONTACT_SKIN 0.03F

/* The centres of solid sheep keep the first distance apart, less a calm sheep's few steps between
 * two looks round. They never close to the second. */
#define CONTACT_SPACING 0.55F
#define CONTACT_OVERLAP 0.4F

/* The farthest that a sheep is nudged off a spot that it shares. */
#define CONTACT_NUDGE 0.02F

/* Corrects the sheep's slot of `step->next`, and marks it SHEEP_GONE if it is home. */
void contact_resolve(const Step *step, int slot, bool shares_spot);
