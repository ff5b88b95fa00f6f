#include "host/status_responder.h"

#include "protocol/auth.h"

static bool may_answer(StatusResponder *responder, Address from, Seconds now)
{
    if (address_is_loopback(from)) {
        return token_bucket_take(&responder->loopback, now, 50, 50);
    }
    const uint32_t bucket = address_subscriber_hash(from) % STATUS_RESPONDER_BUCKETS;
    return token_bucket_take(&responder->by_address[bucket], now, 4, 12) &&
           token_bucket_take(&responder->remote, now, 200, 200);
}

bool status_responder_answer(StatusResponder *responder, ServerStatus *status, Address from,
                             Bytes request, Wire *response, Seconds now)
{
    Wire reader = wire_reader(request);
    uint32_t nonce = 0;
    if (!status_code_request(&reader, &nonce) || !may_answer(responder, from, now)) {
        return false;
    }
    while (responder->instance == 0) {
        auth_random(&responder->instance, sizeof responder->instance);
    }
    status->instance = responder->instance;
    return status_code_response(response, &nonce, status);
}
