/* A bad link between one client and a server, made of real sockets. It sits under ENet, so
 * acknowledgements and resends suffer too. */
#pragma once

#include "base/error.h"
#include "net/link_simulator.h"

typedef struct UdpProxy UdpProxy;

/* The faults must outlive the relay. NULL on failure. */
UdpProxy *udp_proxy_create(Address server, const LinkConditions *conditions, uint64_t seed,
                           Error *error);
void udp_proxy_destroy(UdpProxy *proxy);

/* What the client should dial instead of the server. It is on loopback. */
Address udp_proxy_address(const UdpProxy *proxy);

/* Takes in what has arrived, and passes on what is due. Call it often. */
void udp_proxy_poll(UdpProxy *proxy, Seconds now);

/* From now on the server sees the client at a new port, as when a router restarts. */
bool udp_proxy_change_address(UdpProxy *proxy, Error *error);

typedef struct UdpProxyCounts {
    int64_t bytes_down; /* as the server sent them, with IP and UDP headers */
    size_t largest_datagram;
} UdpProxyCounts;

UdpProxyCounts udp_proxy_counts(const UdpProxy *proxy);
