/* Scoring: a sheep goes to the driver whose pressure did most to move it homewards, not to the one
 * nearest the door. Each sheep keeps a weighted Boyer-Moore majority vote, in four bytes. */
#pragma once

#include "game/entities.h"

/* Zero while nobody has moved the sheep. */
typedef struct SheepCredit {
    uint16_t excavator_id;
    uint16_t lead; /* over all the others' pressure together */
} SheepCredit;

/* Once a tick: each driver votes for the sheep that are running from it and towards home. With
 * `rivals`, the other team's sheep earn nothing. */
void scoring_observe(SheepCredit *credits, const EntityTable *entities, const Flock *flock,
                     bool rivals);

/* Scores the sheep that came home in the last tick. */
void scoring_award(const SheepCredit *credits, EntityTable *entities, const Flock *flock);

/* Clears a departed driver's credit, so that the next to get its id does not inherit it. */
void scoring_forget(SheepCredit *credits, int sheep_count, int excavator_id);
