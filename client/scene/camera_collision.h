/* How high the camera must be to stay out of the scenery. */
#pragma once

#include "world/map.h"

/* A height that is above all scenery at that place. It has slopes and no steps. */
float camera_collision_height(const Map *map, Vec2 point);
