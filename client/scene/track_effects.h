/* What the machines leave behind them: track marks and dust. The oldest give way to the newest. */
#pragma once

#include "base/random.h"
#include "world/excavator.h"

enum { WAKE_MARKS = 1024, WAKE_PUFFS = 96 };

#define WAKE_MARK_SECONDS 25.0F
#define WAKE_PUFF_SECONDS 1.1F

typedef struct Mark {
    Vec2 from, to;
    float life; /* seconds left */
} Mark;

typedef struct Puff {
    Vec2 position, drift;
    float life;
} Puff;

typedef struct Tread {
    Vec2 marked; /* where its last mark ended */
    float roll;  /* metres that the belt has run, wrapped */
} Tread;

/* Zero it to start. */
typedef struct Wake {
    Mark marks[WAKE_MARKS];
    Puff puffs[WAKE_PUFFS];
    int next_mark, next_puff;
    Random random;
} Wake;

void wake_age(Wake *wake, float dt);

/* Rolls a machine's left and right treads on. */
void wake_roll(Wake *wake, Tread treads[2], const Excavator *excavator, float dt);
