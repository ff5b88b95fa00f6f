/* How many bytes one client may be sent. No second holds more than the rate, headers included, and
 * a link that loses much is sent less. */
#pragma once

#include <stdint.h>

#include "base/token_bucket.h"

typedef struct RateControl {
    int steady, max; /* bytes a tick at the full rate, and the most that can be saved up */
    int bytes;       /* that may be sent now */
    float throttle;  /* the share of the rate in use */
    float loss;      /* the share of snapshots lost in the last sample */
    uint16_t sent, sent_mark, received_mark; /* snapshots */
    TokenBucket refills;
} RateControl;

RateControl rate_control_make(int rate_kbit);

void rate_control_set_rate(RateControl *budget, int rate_kbit);

/* Adds one tick's bytes, unless ticks are coming in a rush after the server was held up. */
void rate_control_refill(RateControl *budget, Seconds now);

/* What a tick can spend for ever. */
int rate_control_steady(const RateControl *budget);

/* Takes the client's count of snapshots, and adjusts the throttle about every two seconds. */
void rate_control_note_received(RateControl *budget, uint16_t received);
