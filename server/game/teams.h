/* Keeps red and blue even in a versus game. Members are the drivers that are not stand-ins. */
#pragma once

#include "game/entities.h"

/* The team with fewer members; red when they are even. */
Tribe teams_smaller(const EntityTable *entities);

/* How many bots this team needs to match the other. None when no person is playing. */
int teams_fillers_wanted(const EntityTable *entities, Tribe team);

/* Between rounds: moves the latest members over until the teams differ by at most one. */
void teams_even_out(EntityTable *entities);
