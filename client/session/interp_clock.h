/* Smooths snapshots into motion by showing the world slightly in the past: far enough back that
 * the next update of every sheep has nearly always arrived, and further on a jittery link. */
#pragma once

#include <stdbool.h>

#include "base/tick.h"

enum { INTERP_CLOCK_SAMPLES = 64 };

/* Ticks past the newest snapshot at which the clock stops. */
#define INTERP_CLOCK_MAX_EXTRAPOLATION (0.25 * TICK_RATE)

typedef struct InterpClock {
    double leads[INTERP_CLOCK_SAMPLES]; /* each recent snapshot's tick, less its arrival in ticks */
    int count, next;
    double target_lead;
    Tick newest;
    Seconds observed_at;

    bool is_running;
    TickTime time;
    Seconds shown_at;
} InterpClock;

/* Notes that the snapshot for `tick` arrived at `now`. Late and repeated ticks are fine. */
void interp_clock_observe(InterpClock *clock, Tick tick, Seconds now);

/* The moment to draw, once something has been observed. It never runs backwards, and drifts when
 * the link changes; only after a stall does it jump, to the present. */
TickTime interp_clock_time(InterpClock *clock, Seconds now);
