#include "net/link_simulator.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum { MOST_IN_FLIGHT = 4096 };

void bad_link_free(BadLink *link)
{
    for (int i = 0; i < link->count; i++) {
        free(link->packets[i].bytes);
    }
    free(link->packets);
    free(link->lent);
    *link = (BadLink){.random = link->random};
}

bool bad_link_loses(BadLink *link, const LinkFaults *faults)
{
    return random_unit(&link->random) < faults->loss;
}

Seconds bad_link_delay(BadLink *link, const LinkFaults *faults)
{
    return fmax(faults->latency / 2 + faults->jitter * random_between(&link->random, -1, 1), 0);
}

static void enqueue(BadLink *link, const LinkFaults *faults, Seconds now, const uint8_t *bytes,
                    size_t size)
{
    LinkPacket packet = {now + bad_link_delay(link, faults), size, NEW(uint8_t, size)};
    memcpy(packet.bytes, bytes, size);
    if (size > 0 && random_unit(&link->random) < faults->corrupt) {
        packet.bytes[random_below(&link->random, (int)size)] ^=
            (uint8_t)(1 << random_below(&link->random, 8));
    }
    RESERVE(link->packets, link->capacity, link->count + 1);
    int at = link->count++;
    for (; at > 0 && link->packets[at - 1].due <= packet.due; at--) {
        link->packets[at] = link->packets[at - 1];
    }
    link->packets[at] = packet;
}

void bad_link_send(BadLink *link, const LinkFaults *faults, Seconds now, const uint8_t *bytes,
                   size_t size)
{
    bool too_big = faults->largest > 0 && size + TRANSPORT_UDP_OVERHEAD > faults->largest;
    if (too_big || link->count >= MOST_IN_FLIGHT || bad_link_loses(link, faults)) {
        return;
    }
    enqueue(link, faults, now, bytes, size);
    if (random_unit(&link->random) < faults->duplicate) {
        enqueue(link, faults, now, bytes, size);
    }
}

bool bad_link_receive(BadLink *link, Seconds now, LinkPacket *packet)
{
    if (link->count == 0 || link->packets[link->count - 1].due > now) {
        return false;
    }
    *packet = link->packets[--link->count];
    free(link->lent);
    link->lent = packet->bytes;
    return true;
}
