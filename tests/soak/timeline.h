/* A soak's measurements over time, in fixed memory: when it is full, it halves its resolution. */
#pragma once

#include "soak/soak.h"

enum { TIMELINE_MAX_SAMPLES = 480 };

/* Totals since the start, but for the last group. */
typedef struct TimelineSample {
    Seconds at;
    int64_t ticks; /* of the soak's own server */
    Seconds tick_time;
    Seconds game_time, watched_time;
    int64_t bytes, frames, starved_frames;
    Seconds player_time;

    Seconds slowest_tick; /* since the previous sample */
    int players;
    int64_t resident_kib;
} TimelineSample;

typedef struct Timeline {
    TimelineSample samples[TIMELINE_MAX_SAMPLES]; /* the first is the start */
    int count;
    Seconds interval;
} Timeline;

/* Takes the first sample. `at` is always the time since the start. */
void timeline_start(Timeline *timeline, Soak *soak, Seconds duration);

/* Takes a sample if one is due. */
void timeline_update(Timeline *timeline, Soak *soak, Seconds at);

/* Takes the last sample. */
void timeline_finish(Timeline *timeline, Soak *soak, Seconds at);

/* Resident memory at this fraction of the run, from 0 to 1. */
int64_t timeline_resident_kib(const Timeline *timeline, double fraction);
