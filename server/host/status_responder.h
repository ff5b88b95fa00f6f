/* Answers status queries, with rate limits. */
#pragma once

#include "base/token_bucket.h"
#include "net/address.h"
#include "protocol/status.h"

enum { STATUS_RESPONDER_BUCKETS = 256 };

typedef struct StatusResponder {
    uint32_t instance;
    TokenBucket by_address[STATUS_RESPONDER_BUCKETS]; /* a few addresses may share one */
    TokenBucket remote;
    TokenBucket loopback; /* separate, so that a remote flood cannot fail a health check */
} StatusResponder;

/* Fills in `status->instance`. False if the request is malformed or over a limit. */
bool status_responder_answer(StatusResponder *responder, ServerStatus *status, Address from,
                             Bytes request, Wire *response, Seconds now);
