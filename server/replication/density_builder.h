/* Counts the flock into the density map that all clients share, a row at a time. */
#pragma once

#include "flock/flock.h"
#include "protocol/density.h"

typedef struct DensityBuilder {
    bool is_cached;
    Tick tick;
    int row;
    uint8_t bytes[4 * DENSITY_MAX_SIDE];
    size_t size;
} DensityBuilder;

/* This tick's encoded row, cached after the first call. */
Bytes density_builder_row(DensityBuilder *builder, const Flock *flock, Tick tick, int *row);
