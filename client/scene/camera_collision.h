/* Keeps the camera above scenery. */
#pragma once

#include "world/map.h"

/* A height above all scenery at the point. It varies continuously. */
float camera_collision_height(const Map *map, Vec2 point);
