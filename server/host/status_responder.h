/* Answers status questions, as often as is safe. */
#pragma once

#include "base/token_bucket.h"
#include "host/host.h"
#include "protocol/wire.h"

enum { BEACON_BUCKETS = 256 };

/* Zero it to start. */
typedef struct Beacon {
    uint32_t instance;
    Allowance by_address[BEACON_BUCKETS]; /* a few addresses may share one */
    Allowance strangers;
    Allowance loopback; /* apart, so that a flood from outside cannot fail a health check */
} Beacon;

/* False if the question is to go unanswered. */
bool beacon_answer(Host *host, Address from, Bytes question, Wire *answer, Seconds now);
