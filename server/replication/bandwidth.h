/* One client's byte budget. No second exceeds the rate, headers included; over 15% loss cuts it. */
#pragma once

#include "base/token_bucket.h"
#include "net/transport.h"

enum { DEFAULT_RATE_KBIT = 256 };

typedef struct BandwidthBudget {
    int steady, max;    /* bytes per tick at the full rate, and the largest burst */
    int extra_overhead; /* as in PeerStatus */
    int bytes;          /* that may be sent now */
    float throttle;     /* the fraction of the rate in use */
    float loss;         /* the fraction of snapshots lost in the last sample */
    uint16_t sent, sent_mark, received_mark; /* snapshots */
    TokenBucket refills;
} BandwidthBudget;

void bandwidth_init(BandwidthBudget *rate, int rate_kbit, const PeerStatus *peer);
void bandwidth_set_rate(BandwidthBudget *rate, int rate_kbit);

/* Adds one tick's bytes, except while the server is catching up after a stall. */
void bandwidth_refill(BandwidthBudget *rate, Seconds now);

/* The sustainable bytes per tick, after throttling. */
int bandwidth_steady(const BandwidthBudget *rate);

/* `received` is the client's snapshot count. Adjusts the throttle about every 2 s. */
void bandwidth_note_received(BandwidthBudget *rate, uint16_t received);
