/* --sheep: changes the size of the flock, and grows the scenario to suit. */
#pragma once

#include "scenario/scenario.h"

/* Shares `wanted` sheep among the flocks. A larger flock grows the map, and the time limit too
 * unless `keeps_time_limit`. */
bool resize_scenario(Scenario *scenario, int wanted, bool keeps_time_limit, Error *error);
