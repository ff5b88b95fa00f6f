#include "service/metrics.h"

void vitals_note_tick(Vitals *vitals, Seconds took)
{
    if (vitals->newer_tick_ms.count == 60 * TICK_RATE) {
        vitals->tick_ms = vitals->newer_tick_ms;
        vitals->newer_tick_ms = (Histogram){0};
    }
    histogram_add(&vitals->tick_ms, took * 1000);
    histogram_add(&vitals->newer_tick_ms, took * 1000);
}

void vitals_note_traffic(Vitals *vitals, const Transport *transport, Seconds now)
{
    const Seconds elapsed = now - vitals->counted_at;
    if (elapsed >= 1) {
        vitals->kbit_in = (double)(transport->bytes_in - vitals->bytes_in) * 8 / 1000 / elapsed;
        vitals->kbit_out = (double)(transport->bytes_out - vitals->bytes_out) * 8 / 1000 / elapsed;
        vitals->bytes_in = transport->bytes_in;
        vitals->bytes_out = transport->bytes_out;
        vitals->counted_at = now;
    }
}
