/* Smooths snapshots into motion by showing the world slightly in the past: far enough back that
 * the next update of every sheep has nearly always arrived, and further on a jittery link.
 * It runs at the speed of the server's game, which it measures from when snapshots arrive. */
#pragma once

#include <stdbool.h>

#include "base/tick.h"

enum { INTERP_CLOCK_SAMPLES = 64 };

/* Ticks past the newest snapshot at which the clock stops. */
#define INTERP_CLOCK_MAX_EXTRAPOLATION (0.25 * TICK_RATE)

typedef struct Arrival {
    Tick tick;
    Seconds at;
} Arrival;

typedef struct InterpClock {
    Arrival arrivals[INTERP_CLOCK_SAMPLES]; /* of recent snapshots, the oldest first */
    int count;
    double slowdown; /* 1 less the game's speed */
    TickTime target; /* the moment to show at `observed_at` */
    Tick newest;
    Seconds observed_at;

    bool is_running;
    TickTime time;
    Seconds shown_at;
} InterpClock;

/* Notes that the snapshot for `tick` arrived at `now`. Late and repeated ticks are fine. */
void interp_clock_observe(InterpClock *clock, Tick tick, Seconds now);

/* Seconds of game per second: exactly 1, unless the server is measurably slower. Never 0. */
static inline double interp_clock_speed(const InterpClock *clock)
{
    return 1 - clock->slowdown;
}

/* The moment to draw, once something has been observed. It never runs backwards, and drifts when
 * the link changes; only after a stall does it jump, to the present. */
TickTime interp_clock_time(InterpClock *clock, Seconds now);
