#include "service/metrics.h"

void metrics_note_tick(Metrics *metrics, Seconds took)
{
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
