/* Tick-time and traffic statistics. */
#pragma once

#include "base/histogram.h"
#include "net/transport.h"

/* Read the first group freely. */
typedef struct Metrics {
    Seconds started_at;
    Histogram tick_ms;        /* of the last one to two minutes of play */
    double kbit_in, kbit_out; /* over the last second, with headers */

    Histogram newer_tick_ms;
    Seconds counted_at;
    int64_t bytes_in, bytes_out;
} Metrics;

void metrics_note_tick(Metrics *metrics, Seconds took);

void metrics_note_traffic(Metrics *metrics, const Transport *transport, Seconds now);
