/* How many bytes one client may be sent. No second holds more than the rate, headers included, and
 * a link that loses much is sent less. */
#pragma once

#include <stdint.h>

#include "base/token_bucket.h"

typedef struct Budget {
    int steady, most; /* bytes a tick at the full rate, and the most that can be saved up */
    int bytes;        /* that may be sent now */
    float throttle;   /* the share of the rate in use */
    float loss;       /* the share of snapshots lost in the last sample */
    uint16_t sent, sent_mark, received_mark; /* snapshots */
    Allowance refills;
} Budget;

Budget budget_make(int rate_kbit);

void budget_set_rate(Budget *budget, int rate_kbit);

/* Adds one tick's bytes, unless ticks are coming in a rush after the server was held up. */
void budget_refill(Budget *budget, Seconds now);

/* What a tick can spend for ever. */
int budget_steady(const Budget *budget);

/* Takes the client's count of snapshots, and adjusts the throttle about every two seconds. */
void budget_note_received(Budget *budget, uint16_t received);
