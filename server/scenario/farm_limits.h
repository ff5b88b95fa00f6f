/* What a stranger's farm may cost to build and to play. The limits may rise, but never fall, as
 * every link must go on opening. */
#pragma once

#include "scenario/scenario.h"

enum { FARM_MAX_SHEEP = 100000, FARM_MAX_WALLS = 4096 };

/* The work that is allowed grows with `max_sheep`. It builds nothing but the walls. */
bool farm_limits_check(const Scenario *scenario, int max_sheep, Error *error);
