/* What a stranger's farm may cost to build and to play. The limits may rise, but never fall, as
 * every link must go on opening. */
#pragma once

#include "scenario/scenario.h"

enum { FARM_MAX_SHEEP = 100000 };

/* It counts, and builds nothing but the walls. */
bool farm_limits_check(const Scenario *scenario, Error *error);
