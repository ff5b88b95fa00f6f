#include "soak/udp_proxy.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"
#include "udp/sockaddr.h"

enum { MAX_DATAGRAMS_PER_POLL = 512 };

/* A socket, its peer, and the datagrams delayed on their way to that peer. */
typedef struct Side {
    int socket;
    Address peer;
    LinkSimulator outgoing;
} Side;

struct UdpProxy {
    const LinkConditions *conditions;
    Side client, server;
    UdpProxyCounts counts;
};

static bool open_side(Side *side, Address local, Error *error)
{
    struct sockaddr_in name = sockaddr_from_address(local);
    int opened = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    bool ok = (opened >= 0 && bind(opened, (struct sockaddr *)&name, sizeof name) == 0) ||
              FAIL(error, "cannot open a socket for the simulated link: %s", strerror(errno));
    if (side->socket >= 0) {
        close(side->socket);
    }
    side->socket = opened;
    return ok;
}

UdpProxy *udp_proxy_create(Address server, const LinkConditions *conditions, uint64_t seed,
                           Error *error)
{
    UdpProxy *proxy = NEW(UdpProxy, 1);
    proxy->conditions = conditions;
    proxy->client = (Side){.socket = -1, .outgoing.random = random_stream(seed, 0)};
    proxy->server = (Side){.socket = -1, .peer = server, .outgoing.random = random_stream(seed, 1)};
    if (!open_side(&proxy->client, address_from_ipv4(IPV4_LOOPBACK, 0), error) ||
        !udp_proxy_change_address(proxy, error)) {
        udp_proxy_destroy(proxy);
        return NULL;
    }
    return proxy;
}

static void close_side(Side *side)
{
    if (side->socket >= 0) {
        close(side->socket);
    }
    link_simulator_free(&side->outgoing);
}

void udp_proxy_destroy(UdpProxy *proxy)
{
    if (proxy) {
        close_side(&proxy->client);
        close_side(&proxy->server);
        free(proxy);
    }
}

Address udp_proxy_address(const UdpProxy *proxy)
{
    struct sockaddr_in name = {0};
    getsockname(proxy->client.socket, (struct sockaddr *)&name, &(socklen_t){sizeof name});
    return sockaddr_to_address(&name);
}

static void forward(UdpProxy *proxy, Side *from, Side *to, Seconds now)
{
    for (int i = 0; i < MAX_DATAGRAMS_PER_POLL; i++) {
        uint8_t bytes[4096];
        struct sockaddr_in sender = {0};
        ssize_t size = recvfrom(from->socket, bytes, sizeof bytes, 0, (struct sockaddr *)&sender,
                                &(socklen_t){sizeof sender});
        if (size < 0) {
            break;
        }
        if (from == &proxy->client) {
            from->peer = sockaddr_to_address(&sender);
        } else {
            proxy->counts.bytes_down += size + TRANSPORT_UDP_OVERHEAD;
        }
        if ((size_t)size > proxy->counts.largest_datagram) {
            proxy->counts.largest_datagram = (size_t)size;
        }
        link_simulator_send(&to->outgoing, proxy->conditions, now, bytes, (size_t)size);
    }
    struct sockaddr_in receiver = sockaddr_from_address(to->peer);
    for (LinkPacket packet; link_simulator_receive(&to->outgoing, now, &packet);) {
        sendto(to->socket, packet.bytes, packet.size, 0, (struct sockaddr *)&receiver,
               sizeof receiver);
    }
}

void udp_proxy_poll(UdpProxy *proxy, Seconds now)
{
    forward(proxy, &proxy->client, &proxy->server, now);
    forward(proxy, &proxy->server, &proxy->client, now);
}

bool udp_proxy_change_address(UdpProxy *proxy, Error *error)
{
    return open_side(&proxy->server, address_facing(proxy->server.peer), error);
}

UdpProxyCounts udp_proxy_counts(const UdpProxy *proxy)
{
    return proxy->counts;
}
