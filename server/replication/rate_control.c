#include "replication/rate_control.h"

#include "base/vec2.h"
#include "net/transport.h"

enum {
    TRANSPORT_OWN_BYTES = 250, /* a second, of pings and acknowledgements */
    LOSS_SAMPLE = 60,
    MIN_STEADY = 160, /* below this, headers are nearly all that is left to cut */
};

static const float tolerable_loss = 0.15F;
static const float min_throttle = 0.25F;

RateControl rate_control_make(int rate_kbit)
{
    int per_second = rate_kbit * 1000 / 8;
    int max = min_int(per_second / 12, 2 * TRANSPORT_MAX_DATAGRAM);
    int steady = (per_second - max - TRANSPORT_OWN_BYTES) / TICK_RATE;
    return (RateControl){.steady = steady, .max = max, .bytes = max, .throttle = 1};
}

void rate_control_set_rate(RateControl *budget, int rate_kbit)
{
    const RateControl fresh = rate_control_make(rate_kbit);
    budget->steady = fresh.steady;
    budget->max = fresh.max;
}

void rate_control_refill(RateControl *budget, Seconds now)
{
    const double slack = 1.01; /* ticks, as none comes exactly on time */
    if (token_bucket_take(&budget->refills, now, TICK_RATE, 1 + slack)) {
        budget->bytes = min_int(budget->bytes + rate_control_steady(budget), budget->max);
    }
}

int rate_control_steady(const RateControl *budget)
{
    int throttled = (int)((float)min_int(budget->steady, budget->max) * budget->throttle);
    return max_int(throttled, min_int(budget->steady, MIN_STEADY));
}

void rate_control_note_received(RateControl *budget, uint16_t received)
{
    int sent = (uint16_t)(budget->sent - budget->sent_mark);
    if (received == 0) {
        budget->sent_mark = budget->sent; /* what is in flight at the start is not lost */
    }
    if (sent < LOSS_SAMPLE || received == 0) {
        return;
    }
    float loss = 1 - (float)(uint16_t)(received - budget->received_mark) / (float)sent;
    budget->throttle =
        clamp_float(budget->throttle + (loss > tolerable_loss ? -0.1F : 0.15F), min_throttle, 1);
    budget->loss = loss;
    budget->sent_mark = budget->sent;
    budget->received_mark = received;
}
