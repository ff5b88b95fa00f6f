/* One client's byte budget. No second exceeds the rate, headers included; over 15% loss cuts it. */
#pragma once

#include "base/token_bucket.h"

enum { DEFAULT_RATE_KBIT = 256 };

typedef struct RateControl {
    int steady, max; /* bytes per tick at the full rate, and the largest burst */
    int bytes;       /* that may be sent now */
    float throttle;  /* the fraction of the rate in use */
    float loss;      /* the fraction of snapshots lost in the last sample */
    uint16_t sent, sent_mark, received_mark; /* snapshots */
    TokenBucket refills;
} RateControl;

void rate_control_init(RateControl *rate, int rate_kbit);
void rate_control_set_rate(RateControl *rate, int rate_kbit);

/* Adds one tick's bytes, except while the server is catching up after a stall. */
void rate_control_refill(RateControl *rate, Seconds now);

/* The sustainable bytes per tick, after throttling. */
int rate_control_steady(const RateControl *rate);

/* `received` is the client's snapshot count. Adjusts the throttle about every 2 s. */
void rate_control_note_received(RateControl *rate, uint16_t received);
