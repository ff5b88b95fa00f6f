/* The excavators on the field, by id, and who drives each. */
#pragma once

#include "flock/flock.h"
#include "scenario/scenario.h"

typedef struct Machine {
    Driver driver;
    bool stands_in; /* a bot that only makes up the numbers of a team */
    Tribe tribe;
    Excavator excavator;
    Controls controls; /* for the next tick */
    bool has_pointer;
    Vec2 pointer;
    int score;
    int place; /* the scenario's part that it started from, or -1 */
} Machine;

/* Zero it to start. */
typedef struct Fleet {
    Machine machines[EXCAVATOR_MAX];
    int end; /* one past the highest id ever used */

    /* The last tick, packed for the flock. */
    Excavator before[EXCAVATOR_MAX];
    Vec2 after[EXCAVATOR_MAX];
    Vec2 pointers[EXCAVATOR_MAX];
} Fleet;

/* Takes the lowest free id. The machine has no position until it is placed. -1 if there is none. */
int fleet_add(Fleet *fleet, Driver driver, Tribe tribe);

void fleet_remove(Fleet *fleet, int id);

/* Drives every machine for a tick. The result points into the fleet. */
Herders fleet_step(Fleet *fleet, const Walls *walls);
