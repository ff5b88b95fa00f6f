#include "replication/rate_control.h"

#include "base/vec2.h"
#include "net/transport.h"

enum {
    TRANSPORT_OWN_BYTES = 250, /* a second, of pings and acknowledgements */
    LOSS_SAMPLE = 60,
    LEAST_STEADY = 160, /* below this, headers are nearly all that is left to cut */
};

static const float tolerable_loss = 0.15F;
static const float least_throttle = 0.25F;

Budget budget_make(int rate_kbit)
{
    int per_second = rate_kbit * 1000 / 8;
    int most = min_int(per_second / 12, 2 * TRANSPORT_MAX_DATAGRAM);
    int steady = (per_second - most - TRANSPORT_OWN_BYTES) / TICK_RATE;
    return (Budget){.steady = steady, .most = most, .bytes = most, .throttle = 1};
}

void budget_set_rate(Budget *budget, int rate_kbit)
{
    const Budget fresh = budget_make(rate_kbit);
    budget->steady = fresh.steady;
    budget->most = fresh.most;
}

void budget_refill(Budget *budget, Seconds now)
{
    const double slack = 1.01; /* ticks, as none comes exactly on time */
    if (allowance_take(&budget->refills, now, TICK_RATE, 1 + slack)) {
        budget->bytes = min_int(budget->bytes + budget_steady(budget), budget->most);
    }
}

int budget_steady(const Budget *budget)
{
    int throttled = (int)((float)min_int(budget->steady, budget->most) * budget->throttle);
    return max_int(throttled, min_int(budget->steady, LEAST_STEADY));
}

void budget_note_received(Budget *budget, uint16_t received)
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
        clamp_float(budget->throttle + (loss > tolerable_loss ? -0.1F : 0.15F), least_throttle, 1);
    budget->loss = loss;
    budget->sent_mark = budget->sent;
    budget->received_mark = received;
}
