/* Every sheep and excavator at one tick of a recording, in whole numbers, and how one still is
 * coded as changes to the one before. */
#pragma once

#include "protocol/wire.h"
#include "world/excavator.h"

enum { STILL_MACHINE_NUMBERS = 11 };

typedef struct StillSheep {
    int32_t place[2], pace[2];
} StillSheep;

typedef struct StillMachine {
    int32_t numbers[STILL_MACHINE_NUMBERS];
} StillMachine;

/* Zero it to start. Everything is by id. */
typedef struct Still {
    int sheep_count, sheep_capacity;
    bool *has_sheep; /* false for one that is home */
    StillSheep *sheep;
    bool has_machine[EXCAVATOR_MAX];
    StillMachine machines[EXCAVATOR_MAX];
} Still;

void still_free(Still *still);

/* An empty field, with room for this many sheep. Coded against it, a still stands alone. */
void still_clear(Still *still, int sheep_count);

void still_put_sheep(Still *still, int id, Vec2 position, Vec2 velocity);
void still_put_machine(Still *still, int id, const Excavator *excavator, Tribe tribe);

Vec2 still_sheep_position(const Still *still, int id);
Vec2 still_sheep_velocity(const Still *still, int id);
Excavator still_excavator(const Still *still, int id);
Tribe still_machine_tribe(const Still *still, int id);

/* Brings `still` up to `next`, which has as many sheep, and writes the changes. A sheep's place
 * ends up within 1.25 cm on each axis, and all else exactly. */
void still_write(Wire *wire, Still *still, const Still *next);

/* Makes the same changes. After `wire->failed`, the still is good only for clearing. */
void still_read(Wire *wire, Still *still);

/* The most that still_write can take. */
int still_most_bytes(int sheep_count);
