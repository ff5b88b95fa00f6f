/* The excavators on the field, by id, and who drives each. */
#pragma once

#include "flock/flock.h"
#include "scenario/scenario.h"

typedef struct ExcavatorEntity {
    DriverKind driver;
    bool is_filler; /* a bot that is there only to even the teams */
    Tribe tribe;
    Excavator excavator;
    Controls controls; /* for the next tick */
    bool has_pointer;
    Vec2 pointer;
    int score;
    int spawn_point; /* an index in Scenario.objects, -1, or SPAWN_WAITING */
} ExcavatorEntity;

typedef struct EntityTable {
    ExcavatorEntity excavators[EXCAVATOR_MAX];
    int end; /* one past the highest id ever used */

    /* The last tick, packed for the flock. */
    Excavator before[EXCAVATOR_MAX];
    Vec2 after[EXCAVATOR_MAX];
    Vec2 pointers[EXCAVATOR_MAX];
} EntityTable;

/* Returns the lowest free id, or -1. The excavator has no position until it is spawned. */
int entities_add(EntityTable *table, DriverKind driver, Tribe tribe);

void entities_remove(EntityTable *table, int id);

/* Steps every excavator. The result points into the table. */
Herders entities_step(EntityTable *table, const Walls *walls);
