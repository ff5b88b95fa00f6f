/* A UDP proxy that simulates a bad link between one client and a server. It is below DTLS and
 * ENet, so handshakes, acknowledgements and resends are delayed and lost too. Like a home router,
 * it gives each of the client's ports an outside port of its own. */
#pragma once

#include "base/error.h"
#include "net/link_simulator.h"
#include "udp/udp_socket.h"

typedef struct UdpProxy UdpProxy;

/* `conditions` must outlive the proxy. NULL on failure. */
UdpProxy *udp_proxy_create(Address server, const LinkConditions *conditions, uint64_t seed,
                           Error *error);
void udp_proxy_destroy(UdpProxy *proxy);

/* The loopback address for the client to connect to, of the same family as the server's. */
Address udp_proxy_address(const UdpProxy *proxy);

/* Receives datagrams, and forwards those that are due. Call it often. */
void udp_proxy_poll(UdpProxy *proxy, Seconds now);

/* From now on the server sees the client at a new port, as when a router restarts. */
bool udp_proxy_change_address(UdpProxy *proxy, Error *error);

/* Sees each datagram before the simulated link does. It may change it, or return false to drop it.
 */
typedef bool UdpProxyTap(void *context, Datagram *datagram, bool is_from_server);
void udp_proxy_set_tap(UdpProxy *proxy, UdpProxyTap *tap, void *context);

/* Sends a datagram at once, as if from the other end of the client's latest connection. */
void udp_proxy_inject(UdpProxy *proxy, Bytes bytes, bool to_server);

typedef struct UdpProxyCounts {
    int64_t bytes_down; /* as the server sent them, with IP and UDP headers */
    size_t largest_datagram;
} UdpProxyCounts;

UdpProxyCounts udp_proxy_counts(const UdpProxy *proxy);
