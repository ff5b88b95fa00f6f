/* Who earns a sheep: the driver whose pressure did most to move it homewards, and not whoever
 * stood nearest at the door. Each sheep keeps a running, weighted majority vote, in four bytes. */
#pragma once

#include "game/entities.h"

/* Zero while nobody has moved the sheep. */
typedef struct SheepCredit {
    uint16_t excavator_id;
    uint16_t lead; /* over all the others' pressure together */
} SheepCredit;

/* Lets each driver vote for the sheep that are running from it and towards home. Once a tick.
 * Between rivals, helping the other team's sheep earns nothing. */
void scoring_observe(SheepCredit *credits, const EntityTable *entities, const Flock *flock,
                     bool rivals);

/* Scores the sheep that came home in the last tick. */
void scoring_award(const SheepCredit *credits, EntityTable *entities, const Flock *flock);

/* Drops a departed driver's claims, so that the next to get its id does not inherit them. */
void scoring_forget(SheepCredit *credits, int sheep_count, int excavator_id);
