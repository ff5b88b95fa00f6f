/* Every sheep and excavator at one recorded tick: quantised, and delta-coded against the last. */
#pragma once

#include "protocol/wire.h"
#include "world/excavator.h"

enum { RECORDED_EXCAVATOR_FIELDS = 11 };

typedef struct RecordedSheep {
    int32_t position[2], velocity[2];
} RecordedSheep;

typedef struct RecordedExcavator {
    int32_t numbers[RECORDED_EXCAVATOR_FIELDS];
} RecordedExcavator;

/* Arrays are indexed by id. */
typedef struct RecordedTick {
    int sheep_count, sheep_capacity;
    bool *has_sheep; /* false for one that is home */
    RecordedSheep *sheep;
    bool has_excavator[EXCAVATOR_MAX];
    RecordedExcavator excavators[EXCAVATOR_MAX];
} RecordedTick;

void tick_state_free(RecordedTick *state);

/* Empties it, with room for this many sheep. A tick coded against this is a keyframe. */
void tick_state_clear(RecordedTick *state, int sheep_count);

void tick_state_put_sheep(RecordedTick *state, int id, Vec2 position, Vec2 velocity);
void tick_state_put_excavator(RecordedTick *state, int id, const Excavator *excavator, Tribe tribe);

Vec2 tick_state_sheep_position(const RecordedTick *state, int id);
Vec2 tick_state_sheep_velocity(const RecordedTick *state, int id);
Excavator tick_state_excavator(const RecordedTick *state, int id);
Tribe tick_state_excavator_tribe(const RecordedTick *state, int id);

/* Writes the delta to `next`, which has as many sheep, and applies it to `state`. Sheep positions
 * end within 1.25 cm on each axis, and all else is exact. */
void tick_state_write(Wire *wire, RecordedTick *state, const RecordedTick *next);

/* Reads a delta and applies it. After `wire->failed`, the state must be cleared. */
void tick_state_read(Wire *wire, RecordedTick *state);

int tick_state_max_bytes(int sheep_count);
