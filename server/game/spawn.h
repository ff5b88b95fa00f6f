/* Spawns sheep and excavators when a round starts or a player joins. */
#pragma once

#include "game/entities.h"

enum { SPAWN_WAITING = -2 }; /* a `spawn_point` for one not yet on the field */

/* Adds every flock, clear of obstacles and parked excavators. Fails only if there is no room. */
bool spawn_sheep(Flock *flock, const Scenario *scenario, uint64_t seed, Error *error);

/* Uses a free spawn point of its tribe; else a spot near a teammate; else behind the flock. */
void spawn_excavator(EntityTable *table, int id, const Scenario *scenario, const Flock *flock);
