/* The world at one tick, quantised so that both ends hold it exactly. */
#pragma once

#include "world/excavator.h"

enum {
    SNAPSHOT_MAX_SHEEP = 2048,
    SNAPSHOT_HISTORY = 64, /* a baseline is fewer ticks old than this */
    SHEEP_GRID = 32,       /* steps in a metre */
    EXCAVATOR_GRID = 128,
    SNAPSHOT_TURN_STEPS = 1024, /* steps in a whole turn */
    SNAPSHOT_BOOM_STEPS = 31,
    MOTION_SCALE = 16, /* motion is in sixteenths of a step a tick */
    MOTION_UNKNOWN = INT16_MIN,
};

typedef struct SnapshotSheep {
    int32_t id, x, y;
    int16_t motion_x, motion_y; /* set by the codec; x is MOTION_UNKNOWN if newly tracked */
} SnapshotSheep;

typedef struct SnapshotExcavator {
    int32_t id, x, y;
    int32_t heading, cab, boom, honking;
} SnapshotExcavator;

/* An even tick holds the tracked sheep with even ids; an odd tick, those with odd ids. */
typedef struct Snapshot {
    bool is_valid;
    Tick tick;
    uint16_t round;
    int baseline_age;     /* ticks; set on receipt */
    SnapshotSheep *sheep; /* by id */
    SnapshotExcavator *excavators;
    int sheep_count, sheep_capacity;
    int excavator_count, excavator_capacity;
} Snapshot;

void snapshot_free(Snapshot *snapshot);

/* Empties it, keeping its memory. */
void snapshot_start(Snapshot *snapshot, Tick tick, uint16_t round);

void snapshot_reserve_sheep(Snapshot *snapshot, int count);
void snapshot_add_sheep(Snapshot *snapshot, int id, Vec2 position);
void snapshot_add_excavator(Snapshot *snapshot, int id, const Excavator *excavator);

/* Covers the tick, the round, and every id and position. */
uint16_t snapshot_checksum(const Snapshot *snapshot);

static inline Vec2 snapshot_sheep_position(const SnapshotSheep *sheep)
{
    return (Vec2){(float)sheep->x / SHEEP_GRID, (float)sheep->y / SHEEP_GRID};
}

/* The mean since the baseline; zero if newly tracked. */
Vec2 snapshot_sheep_velocity(const SnapshotSheep *sheep);

/* The parts of an excavator that others see. */
Excavator snapshot_excavator_state(const SnapshotExcavator *pose);
