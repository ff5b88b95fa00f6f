/* One direction of a simulated link, which delays, reorders, loses, repeats and damages packets. */
#pragma once

#include <stddef.h>

#include "base/random.h"
#include "base/tick.h"
#include "net/transport.h"

/* Zero is a perfect link. They may be changed at any time. */
typedef struct LinkFaults {
    Seconds latency; /* the round trip: each direction takes half */
    Seconds jitter;  /* each packet is up to this much earlier or later */
    double loss;     /* shares from 0 to 1, in each direction */
    double duplicate;
    double corrupt; /* a bit of the packet is flipped */
    size_t largest; /* bigger packets, with their IP and UDP headers, are lost; 0 for no limit */
} LinkFaults;

typedef struct LinkPacket {
    Seconds due;
    size_t size;
    uint8_t *bytes;
} LinkPacket;

/* Start with only `random` set. */
typedef struct BadLink {
    Random random;
    LinkPacket *packets; /* the last is due first */
    int count, capacity;
    uint8_t *lent;
} BadLink;

void bad_link_free(BadLink *link);

void bad_link_send(BadLink *link, const LinkFaults *faults, Seconds now, const uint8_t *bytes,
                   size_t size);

/* False when nothing is due. The bytes are valid until the next call. */
bool bad_link_receive(BadLink *link, Seconds now, LinkPacket *packet);

/* Draws one packet's fate: whether it is lost, and else how long it takes. */
bool bad_link_loses(BadLink *link, const LinkFaults *faults);
Seconds bad_link_delay(BadLink *link, const LinkFaults *faults);

static inline bool bad_link_is_perfect(const LinkFaults *faults)
{
    return faults->latency + faults->jitter + faults->loss + faults->duplicate + faults->corrupt ==
               0 &&
           faults->largest == 0;
}
