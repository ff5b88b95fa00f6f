#include "soak/udp_proxy.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"

enum { MOST_A_PUMP = 512 };

/* A socket, whom it talks to, and what is on its way there. */
typedef struct Side {
    int socket;
    Address peer;
    BadLink outgoing;
} Side;

struct Relay {
    const LinkFaults *faults;
    Side client, server;
    RelayCounts counts;
};

static bool open_side(Side *side, Address local, Error *error)
{
    struct sockaddr_in name = address_to_socket(local);
    int opened = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    bool ok = (opened >= 0 && bind(opened, (struct sockaddr *)&name, sizeof name) == 0) ||
              FAIL(error, "cannot open a socket for the simulated link: %s", strerror(errno));
    if (side->socket >= 0) {
        close(side->socket);
    }
    side->socket = opened;
    return ok;
}

Relay *relay_create(Address server, const LinkFaults *faults, uint64_t seed, Error *error)
{
    Relay *relay = NEW(Relay, 1);
    relay->faults = faults;
    relay->client = (Side){.socket = -1, .outgoing.random = random_stream(seed, 0)};
    relay->server = (Side){.socket = -1, .peer = server, .outgoing.random = random_stream(seed, 1)};
    if (!open_side(&relay->client, (Address){ADDRESS_LOOPBACK, 0}, error) ||
        !relay_change_address(relay, error)) {
        relay_destroy(relay);
        return NULL;
    }
    return relay;
}

static void close_side(Side *side)
{
    if (side->socket >= 0) {
        close(side->socket);
    }
    bad_link_free(&side->outgoing);
}

void relay_destroy(Relay *relay)
{
    if (relay) {
        close_side(&relay->client);
        close_side(&relay->server);
        free(relay);
    }
}

Address relay_address(const Relay *relay)
{
    struct sockaddr_in name = {0};
    getsockname(relay->client.socket, (struct sockaddr *)&name, &(socklen_t){sizeof name});
    return address_from_socket(&name);
}

static void carry(Relay *relay, Side *from, Side *to, Seconds now)
{
    for (int i = 0; i < MOST_A_PUMP; i++) {
        uint8_t bytes[4096];
        struct sockaddr_in sender = {0};
        ssize_t size = recvfrom(from->socket, bytes, sizeof bytes, 0, (struct sockaddr *)&sender,
                                &(socklen_t){sizeof sender});
        if (size < 0) {
            break;
        }
        if (from == &relay->client) {
            from->peer = address_from_socket(&sender);
        } else {
            relay->counts.bytes_down += size + TRANSPORT_UDP_OVERHEAD;
        }
        if ((size_t)size > relay->counts.largest_datagram) {
            relay->counts.largest_datagram = (size_t)size;
        }
        bad_link_send(&to->outgoing, relay->faults, now, bytes, (size_t)size);
    }
    struct sockaddr_in receiver = address_to_socket(to->peer);
    for (LinkPacket packet; bad_link_receive(&to->outgoing, now, &packet);) {
        sendto(to->socket, packet.bytes, packet.size, 0, (struct sockaddr *)&receiver,
               sizeof receiver);
    }
}

void relay_pump(Relay *relay, Seconds now)
{
    carry(relay, &relay->client, &relay->server, now);
    carry(relay, &relay->server, &relay->client, now);
}

bool relay_change_address(Relay *relay, Error *error)
{
    return open_side(&relay->server, address_facing(relay->server.peer), error);
}

RelayCounts relay_counts(const Relay *relay)
{
    return relay->counts;
}
