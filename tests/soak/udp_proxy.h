/* A UDP proxy that simulates a bad link between one client and a server. It is below ENet, so
 * acknowledgements and resends are delayed and lost too. */
#pragma once

#include "base/error.h"
#include "net/link_simulator.h"

typedef struct UdpProxy UdpProxy;

/* `conditions` must outlive the proxy. NULL on failure. */
UdpProxy *udp_proxy_create(Address server, const LinkConditions *conditions, uint64_t seed,
                           Error *error);
void udp_proxy_destroy(UdpProxy *proxy);

/* The loopback address for the client to connect to. */
Address udp_proxy_address(const UdpProxy *proxy);

/* Receives datagrams, and forwards those that are due. Call it often. */
void udp_proxy_poll(UdpProxy *proxy, Seconds now);

/* From now on the server sees the client at a new port, as when a router restarts. */
bool udp_proxy_change_address(UdpProxy *proxy, Error *error);

typedef struct UdpProxyCounts {
    int64_t bytes_down; /* as the server sent them, with IP and UDP headers */
    size_t largest_datagram;
} UdpProxyCounts;

UdpProxyCounts udp_proxy_counts(const UdpProxy *proxy);
