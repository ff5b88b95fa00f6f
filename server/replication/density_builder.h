/* Counts the flock into the density map that all clients share, a row at a time. */
#pragma once

#include "flock/flock.h"
#include "protocol/density.h"

/* Zero it to start. */
typedef struct DensityBuilder {
    bool is_counted;
    Tick tick;
    int row;
    uint8_t bytes[4 * DENSITY_MAX_SIDE];
    size_t size;
} DensityBuilder;

/* The coded row whose turn it is at this tick. It is counted once, for the first who asks. */
Bytes density_builder_row(DensityBuilder *density_builder, const Flock *flock, Tick tick, int *row);
