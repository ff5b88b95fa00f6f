/* Finds the sheep and drivers that have no way to their house. */
#pragma once

#include "scenario/scenario.h"

/* Of a flock or a spawn point. With no spawn points, drivers start by the flocks. */
typedef struct Reach {
    bool are_sheep_shut_out, can_some_get_home;
    bool is_driver_shut_out, is_driver_far_from_sheep;
} Reach;

/* Fills in one zeroed Reach for each object. False if the map is too intricate to check. */
bool reach_find(const Scenario *scenario, Reach *reaches);
