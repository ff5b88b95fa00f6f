/* Tick-time, load and traffic statistics. */
#pragma once

#include "base/histogram.h"
#include "net/transport.h"
#include "service/overload.h"

enum { METRICS_TICK_BUCKETS = 13 };

/* The longest tick of each bucket; the last is infinite. */
extern const Seconds metrics_tick_bounds[METRICS_TICK_BUCKETS];

/* Read the first group freely. */
typedef struct Metrics {
    Seconds started_at;
    Histogram tick_ms;        /* of the last one to two minutes of play */
    double kbit_in, kbit_out; /* over the last second, with headers */
    Overload overload;
    int64_t tick_buckets[METRICS_TICK_BUCKETS]; /* this and the next two are since the start */
    Seconds tick_time;
    Seconds work[PHASE_COUNT];

    Histogram newer_tick_ms;
    Seconds thread_time; /* as last noted */
    Seconds counted_at;
    int64_t bytes_in, bytes_out;
} Metrics;

void metrics_start(Metrics *metrics, Seconds now, Seconds thread_time);

/* Charges the main thread's processor time since the last call to this phase. */
void metrics_note_work(Metrics *metrics, Phase phase, Seconds thread_time);

void metrics_note_tick(Metrics *metrics, Seconds took);

void metrics_note_traffic(Metrics *metrics, const Transport *transport, Seconds now);
