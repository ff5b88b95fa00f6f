/* The sheep that are out on the field, and their tick. The result depends only on what is passed
 * in: never on the vector width or the number of threads. */
#pragma once

#include "flock/models.h"

typedef struct FlockDef {
    int model; /* an index in model_names */
    Rules rules;
    const Walls *walls;   /* must outlive the flock, as must the routes */
    const Routes *routes; /* may be NULL */
    int capacity;
    uint64_t seed;
    const Kernel *kernel;
    Workers *workers; /* must outlive the flock; NULL for the calling thread alone */
    int threads;      /* 0 chooses by the capacity */
} FlockDef;

/* Read the first group freely. Ids are stable; slots change every tick. */
typedef struct Flock {
    SheepArrays sheep; /* sorted by the grid */
    Grid grid;
    int count;
    int arrivals; /* sheep that came home in the last tick; their slots follow `count` */

    FlockDef def; /* its rules may be changed between ticks */
    SheepArrays moved;
    struct HerderImages *images; /* NULL unless the field wraps */
    bool slots_are_current;
    bool many_tribes;
    Tick tick;
} Flock;

Flock *flock_create(const FlockDef *def);
void flock_destroy(Flock *flock);

/* Adds the sheep with the next id. Call flock_sort once, after the last. */
void flock_add(Flock *flock, Vec2 position, Vec2 heading, Tribe tribe);
void flock_sort(Flock *flock);

/* For the sheep just added, which then faces along it, unless it is zero. */
void flock_set_last_velocity(Flock *flock, Vec2 velocity);

/* A sheep that ends a tick where it is put, and as calm as it began the round. */
typedef struct HeldSheep {
    int slot; /* at the tick's start */
    Vec2 position, velocity, heading;
    bool is_home;
} HeldSheep;

void flock_step_holding(Flock *flock, const Herders *herders, const HeldSheep *held, int count);

static inline void flock_step(Flock *flock, const Herders *herders)
{
    flock_step_holding(flock, herders, NULL, 0);
}

/* The slot of each id, or -1 for a sheep that is home. Valid until the next step. */
const int32_t *flock_slots(Flock *flock);

/* The fraction of its move that an excavator can make before it would cover a sheep. It is 1 in the
 * classic models, whose sheep are thrown clear. */
float flock_free_fraction(const Flock *flock, Vec2 centre, Vec2 move);
