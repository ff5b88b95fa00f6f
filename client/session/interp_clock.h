/* Smooths snapshots into motion by showing the world slightly in the past: far enough back that
 * the next update of every sheep has nearly always arrived, and further on a jittery link. */
#pragma once

#include <stdbool.h>

#include "base/tick.h"

enum { PLAYBACK_SAMPLES = 64 };

/* Past the newest snapshot, motion is guessed for this long, and then the picture waits. */
#define PLAYBACK_MOST_EXTRAPOLATION (0.25 * TICK_RATE)

/* Zero it to start. */
typedef struct Playback {
    double leads[PLAYBACK_SAMPLES]; /* each recent snapshot's tick, less its arrival in ticks */
    int count, next;
    double target_lead;
    Tick newest;
    Seconds observed_at;

    bool is_running;
    TickTime time;
    Seconds shown_at;
} Playback;

/* Notes that the snapshot for `tick` arrived at `now`. Late and repeated ticks are fine. */
void playback_observe(Playback *playback, Tick tick, Seconds now);

/* The moment to draw, once something has been observed. It never runs backwards, and drifts when
 * the link changes; only after a stall does it jump, to the present. */
TickTime playback_time(Playback *playback, Seconds now);
