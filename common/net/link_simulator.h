/* One direction of a simulated link, which delays, reorders, loses, repeats and damages packets. */
#pragma once

#include <stddef.h>

#include "base/random.h"
#include "base/tick.h"
#include "net/transport.h"

/* Zero is a perfect link. It may be changed at any time. */
typedef struct LinkConditions {
    Seconds latency; /* the round trip: each direction takes half */
    Seconds jitter;  /* each packet is up to this much earlier or later */
    double loss;     /* 0 to 1, in each direction */
    double duplicate;
    double corrupt; /* a bit of the packet is flipped */
    size_t mtu;     /* with IP and UDP headers; bigger packets are lost; 0 for no limit */
} LinkConditions;

typedef struct LinkPacket {
    Seconds due;
    size_t size;
    uint8_t *bytes;
} LinkPacket;

/* Start with only `random` set. */
typedef struct LinkSimulator {
    Random random;
    LinkPacket *packets; /* the last is due first */
    int count, capacity;
    uint8_t *last_bytes;
} LinkSimulator;

void link_simulator_free(LinkSimulator *link);

void link_simulator_send(LinkSimulator *link, const LinkConditions *conditions, Seconds now,
                         const uint8_t *bytes, size_t size);

/* False when nothing is due. The bytes are valid until the next call. */
bool link_simulator_receive(LinkSimulator *link, Seconds now, LinkPacket *packet);

/* Random draws for one packet. */
bool link_simulator_loses(LinkSimulator *link, const LinkConditions *conditions);
Seconds link_simulator_delay(LinkSimulator *link, const LinkConditions *conditions);

static inline bool link_simulator_is_perfect(const LinkConditions *conditions)
{
    return !(conditions->latency > 0 || conditions->jitter > 0 || conditions->loss > 0 ||
             conditions->duplicate > 0 || conditions->corrupt > 0 || conditions->mtu > 0);
}
