/* The excavators on the field, by id, and who drives each. */
#pragma once

#include "flock/flock.h"
#include "scenario/scenario.h"
#include "world/bucket.h"

/* Zero while it is empty, and always in a scenario without the bucket. */
typedef struct Bucket {
    BucketState state;
    int sheep; /* the id of the one that it could scoop, or holds */
    Vec2 held_at;
    Vec2 waiting_at; /* where the carrier last made headway */
    int waiting_ticks;
    int rest_ticks; /* until it can scoop again */
} Bucket;

typedef struct ExcavatorEntity {
    DriverKind driver;
    bool is_filler; /* a bot that is there only to even the teams */
    Tribe tribe;
    Excavator excavator;
    Bucket bucket;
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

/* Steps every excavator. The result points into the table. With `has_bucket`, a bucket that is
 * down or loaded slows its excavator, and sheep do not fear one that creeps. */
Herders entities_step(EntityTable *table, const Flock *flock, bool has_bucket);
