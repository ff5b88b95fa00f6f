/* The world at one moment, interpolated between the frames of a replica. */
#pragma once

#include "session/snapshot_buffer.h"

typedef struct ViewSheep {
    int id;
    Tribe tribe;
    Vec2 position, velocity;
} ViewSheep;

/* Zero it to start. */
typedef struct WorldView {
    TickTime time;
    uint16_t round;
    bool is_starved;  /* there was no later frame to move towards */
    ViewSheep *sheep; /* by id */
    int sheep_count, sheep_capacity;
    bool has_excavator[EXCAVATOR_MAX];
    Excavator excavators[EXCAVATOR_MAX];
} WorldView;

void world_view_free(WorldView *view);

/* Uses only frames of one round, so nothing glides from an old round into a new one. False, with
 * the view as it was, if the replica has nothing from around that time. */
bool interpolation_sample(WorldView *view, const SnapshotBuffer *snapshot_buffer, const Map *map,
                          TickTime time);
