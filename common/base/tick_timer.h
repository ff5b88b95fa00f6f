/* Turns a clock into ticks at TICK_RATE. A short delay is made up; a stall is written off, so the
 * world carries on in the present instead of racing through the time that it missed. */
#pragma once

#include <stdbool.h>

#include "base/tick.h"

typedef struct TickTimer {
    Seconds next; /* when the next tick is due */
} TickTimer;

/* True once for each tick that is due. Call it in a loop. */
static inline bool tick_timer_consume(TickTimer *tick_timer, Seconds now)
{
    const Seconds longest_delay = 0.25;
    if (now < tick_timer->next) {
        return false;
    }
    if (now - tick_timer->next > longest_delay) {
        tick_timer->next = now;
    }
    tick_timer->next += TICK_SECONDS;
    return true;
}
