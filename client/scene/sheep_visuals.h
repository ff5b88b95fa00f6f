/* Animation state of the tracked sheep. Snapshots carry only motion, so headings, gaits, grazing
 * and fades are computed here. */
#pragma once

#include "session/interpolation.h"

typedef enum SheepPhase {
    SHEEP_PHASE_TRACKED,
    SHEEP_PHASE_FADING,   /* no longer sent, or a copy left at the seam */
    SHEEP_PHASE_ENTERING, /* home, and on its way to the door */
} SheepPhase;

typedef struct SheepVisual {
    int id;
    Tribe tribe;
    SheepPhase phase;
    int house;          /* that it is entering */
    float entering_for; /* seconds */
    Vec2 position, velocity;
    float heading, speed;
    float gait;     /* radians through a stride */
    float grazing;  /* 0 with its head up, to 1 */
    float presence; /* 0 faded out, to 1 */
    float variety;  /* 0 to 1, fixed by its id */
    bool is_carried;
    int carrier;  /* the excavator whose bucket it is in, or last was */
    float seated; /* 0 on the ground, to 1 in that bucket */
} SheepVisual;

typedef struct SheepVisuals {
    SheepVisual *visuals, *spare; /* by id; a copy left at the seam follows its sheep */
    int count, capacity, spare_capacity;
    bool has_round;
    uint16_t round;
} SheepVisuals;

void sheep_visuals_free(SheepVisuals *flock);

void sheep_visuals_update(SheepVisuals *flock, const WorldView *view, const Map *map, float dt);

/* The index in `visuals` of the sheep with this id, or -1. */
int sheep_visuals_find(const SheepVisuals *flock, int id);
