/* Team balance in versus. A team's members are its drivers, apart from filler bots. */
#pragma once

#include "game/entities.h"

/* The team with fewer members; red when they are even. */
Tribe teams_smaller(const EntityTable *table);

/* The filler bots that this team needs to match the other; 0 when no player is in the game. */
int teams_fillers_wanted(const EntityTable *table, Tribe team);

/* Between rounds: moves the highest ids over until the teams differ by at most one. */
void teams_even_out(EntityTable *table);
