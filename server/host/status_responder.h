/* Answers status questions, as often as is safe. */
#pragma once

#include "base/token_bucket.h"
#include "host/host.h"
#include "protocol/wire.h"

enum { STATUS_RESPONDER_BUCKETS = 256 };

/* Zero it to start. */
typedef struct StatusResponder {
    uint32_t instance;
    TokenBucket by_address[STATUS_RESPONDER_BUCKETS]; /* a few addresses may share one */
    TokenBucket strangers;
    TokenBucket loopback; /* apart, so that a flood from outside cannot fail a health check */
} StatusResponder;

/* False if the question is to go unanswered. */
bool status_responder_answer(Host *host, Address from, Bytes question, Wire *answer, Seconds now);
