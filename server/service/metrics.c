#include "service/metrics.h"

#include <math.h>

const Seconds metrics_tick_bounds[METRICS_TICK_BUCKETS] = {
    0.0005, 0.001, 0.002, 0.004, 0.008, 0.016, 0.025, 0.0333, 0.05, 0.1, 0.25, 1, INFINITY};

void metrics_start(Metrics *metrics, Seconds now, Seconds thread_time)
{
    metrics->started_at = now;
    metrics->overload = overload_make(now);
    metrics->thread_time = thread_time;
}

void metrics_note_work(Metrics *metrics, Phase phase, Seconds thread_time)
{
    const Seconds used = thread_time - metrics->thread_time;
    metrics->thread_time = thread_time;
    metrics->work[phase] += used;
    overload_note_work(&metrics->overload, phase, used);
}

void metrics_note_tick(Metrics *metrics, Seconds took)
{
    int bucket = 0;
    while (took > metrics_tick_bounds[bucket]) {
        bucket++;
    }
    metrics->tick_buckets[bucket]++;
    metrics->tick_time += took;

    if (metrics->newer_tick_ms.count == 60 * TICK_RATE) {
        metrics->tick_ms = metrics->newer_tick_ms;
        metrics->newer_tick_ms = (Histogram){0};
    }
    histogram_add(&metrics->tick_ms, took * 1000);
    histogram_add(&metrics->newer_tick_ms, took * 1000);
}

void metrics_note_traffic(Metrics *metrics, const Transport *transport, Seconds now)
{
    const Seconds elapsed = now - metrics->counted_at;
    if (elapsed >= 1) {
        metrics->kbit_in = (double)(transport->bytes_in - metrics->bytes_in) * 8 / 1000 / elapsed;
        metrics->kbit_out =
            (double)(transport->bytes_out - metrics->bytes_out) * 8 / 1000 / elapsed;
        metrics->bytes_in = transport->bytes_in;
        metrics->bytes_out = transport->bytes_out;
        metrics->counted_at = now;
    }
}
