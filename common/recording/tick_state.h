/* Every sheep and excavator at one tick of a recording, in whole numbers, and how one still is
 * coded as changes to the one before. */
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

/* Zero it to start. Everything is by id. */
typedef struct RecordedTick {
    int sheep_count, sheep_capacity;
    bool *has_sheep; /* false for one that is home */
    RecordedSheep *sheep;
    bool has_excavator[EXCAVATOR_MAX];
    RecordedExcavator excavators[EXCAVATOR_MAX];
} RecordedTick;

void tick_state_free(RecordedTick *recorded);

/* An empty field, with room for this many sheep. Coded against it, a still stands alone. */
void tick_state_clear(RecordedTick *recorded, int sheep_count);

void tick_state_put_sheep(RecordedTick *recorded, int id, Vec2 position, Vec2 velocity);
void tick_state_put_excavator(RecordedTick *recorded, int id, const Excavator *excavator,
                              Tribe tribe);

Vec2 tick_state_sheep_position(const RecordedTick *recorded, int id);
Vec2 tick_state_sheep_velocity(const RecordedTick *recorded, int id);
Excavator tick_state_excavator(const RecordedTick *recorded, int id);
Tribe tick_state_excavator_tribe(const RecordedTick *recorded, int id);

/* Brings `recorded` up to `next`, which has as many sheep, and writes the changes. A sheep's place
 * ends up within 1.25 cm on each axis, and all else exactly. */
void tick_state_write(Wire *wire, RecordedTick *recorded, const RecordedTick *next);

/* Makes the same changes. After `wire->failed`, the still is good only for clearing. */
void tick_state_read(Wire *wire, RecordedTick *recorded);

/* The most that tick_state_write can take. */
int tick_state_max_bytes(int sheep_count);
