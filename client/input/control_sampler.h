/* Turns keys and sticks into the excavator's controls. */
#pragma once

#include "input/bindings.h"
#include "world/excavator.h"

/* Frames and ticks do not keep step, so this holds a tap until a tick has had it. Zero it to let go
 * of everything. */
typedef struct Levers {
    Controls now, unsent;
} Levers;

/* Once a frame. */
void levers_update(Levers *levers, const Bindings *bindings, const Devices *devices);

/* Once a tick. */
Controls levers_take(Levers *levers);

/* -1, 0 or 1 from a pair of actions. */
float levers_axis(const Bindings *bindings, const Devices *devices, Action less, Action more);

/* Which way the player is pushing: from -1 to 1, rightwards and forwards. */
Vec2 levers_way(const Bindings *bindings, const Devices *devices);
