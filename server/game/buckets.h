/* Scooping, carrying and tipping out sheep, in a scenario with `bucket = yes`.
 *
 * A carried sheep stays in the flock, held on the ground under the bucket, so snapshots, traces and
 * recordings have it like any other. That place is always one where it could stand, on the
 * carrier's side of every fence, so it can be let go at any moment. */
#pragma once

#include "game/scoring.h"

/* Call it between entities_step and the flock's step. Fills `held`, and returns its length. A sheep
 * that is tipped out at home is credited to its carrier. With `rivals`, the other team's sheep
 * cannot be scooped. */
int buckets_step(EntityTable *entities, const Flock *flock, SheepCredit *credits, bool rivals,
                 HeldSheep held[EXCAVATOR_MAX]);
