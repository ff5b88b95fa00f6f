/* The world at one moment, interpolated between snapshots. */
#pragma once

#include "session/snapshot_buffer.h"

typedef struct ViewSheep {
    int id;
    Tribe tribe;
    Vec2 position, velocity;
} ViewSheep;

typedef struct WorldView {
    TickTime time;
    uint16_t round;
    bool is_starved;  /* past the newest snapshot, so extrapolated */
    ViewSheep *sheep; /* by id */
    int sheep_count, sheep_capacity;
    bool has_excavator[EXCAVATOR_MAX];
    Excavator excavators[EXCAVATOR_MAX];
} WorldView;

void world_view_free(WorldView *view);

/* Never interpolates across rounds. False, with the view unchanged, if the buffer has no snapshot
 * near that time. */
bool interpolation_sample(WorldView *view, const SnapshotBuffer *buffer, const Map *map,
                          TickTime time);
