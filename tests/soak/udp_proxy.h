/* A bad link between one client and a server, made of real sockets. It sits under ENet, so
 * acknowledgements and resends suffer too. */
#pragma once

#include "net/link_simulator.h"

typedef struct Relay Relay;

/* The faults must outlive the relay. NULL on failure. */
Relay *relay_create(Address server, const LinkFaults *faults, uint64_t seed, Error *error);
void relay_destroy(Relay *relay);

/* What the client should dial instead of the server. It is on loopback. */
Address relay_address(const Relay *relay);

/* Takes in what has arrived, and passes on what is due. Call it often. */
void relay_pump(Relay *relay, Seconds now);

/* From now on the server sees the client at a new port, as when a router restarts. */
bool relay_change_address(Relay *relay, Error *error);

typedef struct RelayCounts {
    int64_t bytes_down; /* as the server sent them, with IP and UDP headers */
    size_t largest_datagram;
} RelayCounts;

RelayCounts relay_counts(const Relay *relay);
