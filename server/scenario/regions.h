/* Divides a map into the regions within which a disc can move. It needs no grid, so a gap of any
 * width counts as it does in play, on a field of any size.
 *
 * Two walls are joined if the disc cannot pass between them, and two points are in one region
 * unless a cycle of joined walls parts them. Each cycle gets 64 random bits, and a region is named
 * by the exclusive or of the cycles round it. */
#pragma once

#include "world/walls.h"

typedef uint64_t RegionId;

/* From the start of one wall, across the gap, to the start of the other. */
typedef struct WallJoin {
    Vec2 path[4];
    uint64_t bits; /* of the cycles that pass through it */
} WallJoin;

typedef struct Regions {
    WallJoin *joins;
    int join_count, join_capacity;
} Regions;

/* For a disc that the walls stop as they stop `who`. False if the map is too intricate: the work is
 * bounded. Free the regions either way. */
bool regions_init(Regions *regions, const Walls *walls, float radius, TribeSet who);
void regions_free(Regions *regions);

/* The disc must have room at the point. It costs a step for each join. */
RegionId regions_at(const Regions *regions, Vec2 point);
