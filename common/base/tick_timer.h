/* A fixed-timestep accumulator. It catches up on a delay of up to 0.25 s, and skips a longer
 * one. */
#pragma once

#include <stdbool.h>

#include "base/tick.h"

typedef struct TickTimer {
    Seconds next; /* when the next tick is due */
} TickTimer;

/* True once for each tick that is due, in a game that runs at `speed` times real time. */
static inline bool tick_timer_consume_at(TickTimer *timer, double speed, Seconds now)
{
    const Seconds max_delay = 0.25;
    if (now < timer->next) {
        return false;
    }
    if (now - timer->next > max_delay) {
        timer->next = now;
    }
    timer->next += TICK_SECONDS / speed;
    return true;
}

/* True once for each tick that is due. Call it in a loop. */
static inline bool tick_timer_consume(TickTimer *timer, Seconds now)
{
    return tick_timer_consume_at(timer, 1, now);
}
