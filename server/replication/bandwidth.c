#include "replication/bandwidth.h"

#include "base/vec2.h"

enum {
    KEEPALIVE_BYTES = 250, /* per second, of pings and acknowledgements */
    KEEPALIVE_PACKETS = 6,
    DTLS_HANDSHAKE_BYTES = 900, /* which share the first second */
    LOSS_SAMPLE = 60,
    MIN_STEADY = 160, /* below this, headers are nearly all that is left to cut */
};

static const float max_loss = 0.15F;
static const float min_throttle = 0.25F;

void bandwidth_set_rate(BandwidthBudget *rate, int rate_kbit)
{
    const int per_second = rate_kbit * 1000 / 8;
    rate->max = min_int(per_second / 12 + rate->extra_overhead, 2 * TRANSPORT_MAX_DATAGRAM);
    const int keepalive = KEEPALIVE_BYTES + KEEPALIVE_PACKETS * rate->extra_overhead;
    rate->steady = (per_second - rate->max - keepalive) / TICK_RATE;
}

void bandwidth_init(BandwidthBudget *rate, int rate_kbit, const PeerStatus *peer)
{
    rate->extra_overhead = peer->extra_overhead;
    bandwidth_set_rate(rate, rate_kbit);
    rate->bytes = rate->max - (peer->protocol == PEER_DTLS ? DTLS_HANDSHAKE_BYTES : 0);
    rate->throttle = 1;
}

void bandwidth_refill(BandwidthBudget *rate, Seconds now)
{
    const double slack = 1.01; /* ticks, to allow for timer jitter */
    if (token_bucket_take(&rate->refills, now, TICK_RATE, 1 + slack)) {
        rate->bytes = min_int(rate->bytes + bandwidth_steady(rate), rate->max);
    }
}

int bandwidth_steady(const BandwidthBudget *rate)
{
    int throttled = (int)((float)min_int(rate->steady, rate->max) * rate->throttle);
    return max_int(throttled, min_int(rate->steady, MIN_STEADY + rate->extra_overhead));
}

void bandwidth_note_received(BandwidthBudget *rate, uint16_t received)
{
    int sent = (uint16_t)(rate->sent - rate->sent_mark);
    if (received == 0) {
        rate->sent_mark = rate->sent; /* what is in flight at the start is not lost */
    }
    if (sent < LOSS_SAMPLE || received == 0) {
        return;
    }
    float loss = 1 - (float)(uint16_t)(received - rate->received_mark) / (float)sent;
    rate->throttle =
        clamp_float(rate->throttle + (loss > max_loss ? -0.1F : 0.15F), min_throttle, 1);
    rate->loss = loss;
    rate->sent_mark = rate->sent;
    rate->received_mark = received;
}
