/* Where sheep and excavators stand when a round starts, or a player joins. */
#pragma once

#include "game/entities.h"

/* Lays out every flock, clear of obstacles and parked machines, and starts the flock. Fails only
 * if the map leaves them no room. */
bool spawn_sheep(Flock *flock, const Scenario *scenario, uint64_t seed, Error *error);

/* Puts a machine at a free starting place of its tribe; else near the others; else at the flock's
 * edge away from the house. Machines with a `spawn_point` of SPAWN_WAITING are not on the field
 * yet. */
void spawn_excavator(EntityTable *entities, int id, const Scenario *scenario, const Flock *flock);

enum { SPAWN_WAITING = -2 };
