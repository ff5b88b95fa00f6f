/* The excavators on the field, by id, and who drives each. */
#pragma once

#include "flock/flock.h"
#include "scenario/scenario.h"

typedef struct ExcavatorEntity {
    DriverKind driver;
    bool is_filler; /* a bot that only makes up the numbers of a team */
    Tribe tribe;
    Excavator excavator;
    Controls controls; /* for the next tick */
    bool has_pointer;
    Vec2 pointer;
    int score;
    int spawn_point; /* the scenario's part that it started from, or -1 */
} ExcavatorEntity;

/* Zero it to start. */
typedef struct EntityTable {
    ExcavatorEntity excavators[EXCAVATOR_MAX];
    int end; /* one past the highest id ever used */

    /* The last tick, packed for the flock. */
    Excavator before[EXCAVATOR_MAX];
    Vec2 after[EXCAVATOR_MAX];
    Vec2 pointers[EXCAVATOR_MAX];
} EntityTable;

/* Takes the lowest free id. The machine has no position until it is placed. -1 if there is none. */
int entities_add(EntityTable *entities, DriverKind driver, Tribe tribe);

void entities_remove(EntityTable *entities, int id);

/* Drives every machine for a tick. The result points into the fleet. */
Herders entities_step(EntityTable *entities, const Walls *walls);
