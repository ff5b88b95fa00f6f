/* Turns a clock into ticks at TICK_RATE. A short delay is made up; a stall is written off, so the
 * world carries on in the present instead of racing through the time that it missed. */
#pragma once

#include <stdbool.h>

#include "base/tick.h"

typedef struct Metronome {
    Seconds next; /* when the next tick is due */
} Metronome;

/* True once for each tick that is due. Call it in a loop. */
static inline bool metronome_beat(Metronome *metronome, Seconds now)
{
    const Seconds longest_delay = 0.25;
    if (now < metronome->next) {
        return false;
    }
    if (now - metronome->next > longest_delay) {
        metronome->next = now;
    }
    metronome->next += TICK_SECONDS;
    return true;
}
