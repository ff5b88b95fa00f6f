#include "net/link_simulator.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_IN_FLIGHT = 4096 };

void link_simulator_free(LinkSimulator *link)
{
    for (int i = 0; i < link->count; i++) {
        free(link->packets[i].bytes);
    }
    free(link->packets);
    free(link->last_bytes);
    *link = (LinkSimulator){.random = link->random};
}

bool link_simulator_loses(LinkSimulator *link, const LinkConditions *conditions)
{
    return random_unit(&link->random) < conditions->loss;
}

Seconds link_simulator_delay(LinkSimulator *link, const LinkConditions *conditions)
{
    return fmax(conditions->latency / 2 + conditions->jitter * random_between(&link->random, -1, 1),
                0);
}

static void enqueue(LinkSimulator *link, const LinkConditions *conditions, Seconds now,
                    const uint8_t *bytes, size_t size)
{
    LinkPacket packet = {now + link_simulator_delay(link, conditions), size, NEW(uint8_t, size)};
    memcpy(packet.bytes, bytes, size);
    if (size > 0 && random_unit(&link->random) < conditions->corrupt) {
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

void link_simulator_send(LinkSimulator *link, const LinkConditions *conditions, Seconds now,
                         const uint8_t *bytes, size_t size)
{
    bool too_big = conditions->mtu > 0 && size + TRANSPORT_UDP_OVERHEAD > conditions->mtu;
    if (too_big || link->count >= MAX_IN_FLIGHT || link_simulator_loses(link, conditions)) {
        return;
    }
    enqueue(link, conditions, now, bytes, size);
    if (random_unit(&link->random) < conditions->duplicate) {
        enqueue(link, conditions, now, bytes, size);
    }
}

bool link_simulator_receive(LinkSimulator *link, Seconds now, LinkPacket *packet)
{
    if (link->count == 0 || link->packets[link->count - 1].due > now) {
        return false;
    }
    *packet = link->packets[--link->count];
    free(link->last_bytes);
    link->last_bytes = packet->bytes;
    return true;
}
