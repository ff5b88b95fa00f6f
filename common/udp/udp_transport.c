#include "udp/udp_transport.h"

#include <assert.h>
#include <enet/enet.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>

#include "base/memory.h"
#include "protocol/status.h"
#include "udp/packet_filter.h"

enum {
    CHANNELS = 2, /* numbered as Delivery is */
    CLIENT_PEERS = 8,
    HALF_OPEN_PER_ADDRESS = 8,
    SOCKET_BUFFER = 2 << 20,
    MAX_WAITING_AT_CLIENT = 512 << 10,
    MAX_WAITING_AT_SERVER = 16 << 10, /* for each peer */
    ACK_TIMEOUT_MS = 30000,           /* the host and the session time out sooner */
    RESEND_MS = 400,
    MAX_READS_PER_DRAIN = 2048, /* so that a flood cannot hold up the tick */
};

/* Also for a half-closed connection. ENet would hold its slot for 30 s. */
static const Seconds half_open_timeout = 6;

typedef struct PeerSlot {
    bool is_open; /* the caller has been told of it */
    Seconds half_open_since;
    size_t backlog;
} PeerSlot;

typedef struct UdpTransport {
    Transport base;
    ENetHost *host;
    Address server;
    Seconds now;             /* of the last poll */
    ENetPacket *last_packet; /* in the last event */
    int reads;               /* since a poll last found no event */
    PeerSlot slots[TRANSPORT_MAX_PEERS];
    StatusHandler *on_status;
    void *status_context;
    int wake_fd; /* -1 for none */
} UdpTransport;

static ENetAddress to_enet(Address address)
{
    return (ENetAddress){htonl(address_to_ipv4(address)), address.port};
}

static Address from_enet(const ENetAddress *address)
{
    return address_from_ipv4(ntohl(address->host), address->port);
}

/* ENet reads the wall clock, so a step in system time would stall or drop every peer. Set its time
 * from ours before every call. */
static void set_time(Seconds now)
{
    enet_time_set((enet_uint32)(uint64_t)(now * 1000));
}

static void configure(ENetPeer *peer)
{
    peer->mtu = peer->mtu < TRANSPORT_MAX_DATAGRAM ? peer->mtu : TRANSPORT_MAX_DATAGRAM;
    /* By default a rise in the round trip makes ENet drop most unreliable packets. */
    enet_peer_throttle_configure(peer, ENET_PEER_PACKET_THROTTLE_INTERVAL,
                                 ENET_PEER_PACKET_THROTTLE_SCALE, 0);
    enet_peer_timeout(peer, 0, ACK_TIMEOUT_MS, ACK_TIMEOUT_MS);
}

static bool is_half_open(const UdpTransport *udp, size_t index)
{
    return !udp->slots[index].is_open &&
           udp->host->peers[index].state != ENET_PEER_STATE_DISCONNECTED;
}

/* Keeps one slot free by evicting the oldest half-open connection, so that a connect flood cannot
 * lock players out. If `from` holds over 8 half-open slots, its own oldest is evicted. */
static void free_a_slot(UdpTransport *udp, enet_uint32 from)
{
    PeerSlot *oldest[2] = {NULL, NULL}; /* of other addresses, and of `from` */
    int held = 0;
    for (size_t i = 0; i < udp->host->peerCount; i++) {
        const ENetPeer *peer = &udp->host->peers[i];
        PeerSlot *slot = &udp->slots[i];
        if (peer->state == ENET_PEER_STATE_DISCONNECTED) {
            slot->half_open_since = udp->now;
            return;
        }
        const bool is_own = peer->address.host == from;
        if (is_half_open(udp, i)) {
            held += is_own;
            if (!oldest[is_own] || slot->half_open_since < oldest[is_own]->half_open_since) {
                oldest[is_own] = slot;
            }
        }
    }
    PeerSlot *victim = oldest[held > HALF_OPEN_PER_ADDRESS || !oldest[false]];
    if (victim) {
        victim->half_open_since = udp->now;
        enet_peer_reset(&udp->host->peers[victim - udp->slots]);
    }
}

static void answer_status(const UdpTransport *udp, Bytes request)
{
    const ENetAddress *from = &udp->host->receivedAddress;
    uint8_t bytes[ENET_PROTOCOL_MAXIMUM_MTU]; /* ENet reads no longer datagram */
    Wire response = wire_writer(bytes, request.size);
    if (udp->on_status &&
        udp->on_status(udp->status_context, from_enet(from), request, &response, udp->now)) {
        enet_socket_send(udp->host->socket, from,
                         &(ENetBuffer){.data = bytes, .dataLength = response.at}, 1);
    }
}

/* Sees each datagram before ENet does. Returning 1 drops it. */
static int intercept(ENetHost *host, ENetEvent *event)
{
    (void)event;
    UdpTransport *udp = host->peers[0].data;
    const Bytes datagram = {host->receivedData, host->receivedDataLength};
    udp->reads++;
    if (status_is_datagram(datagram)) {
        answer_status(udp, datagram);
        return 1;
    }
    const bool is_client = udp->server.port != 0;
    const PacketVerdict verdict = packet_filter_check(datagram.start, datagram.size);
    if (verdict == PACKET_JUNK || (verdict == PACKET_CONNECT && is_client)) {
        return 1;
    }
    if (verdict == PACKET_CONNECT) {
        free_a_slot(udp, host->receivedAddress.host);
    }
    /* A server reached at 127.0.1.1, Debian's own host name, replies from 127.0.0.1. */
    if (is_client && address_is_loopback(udp->server)) {
        host->receivedAddress.host = htonl(address_to_ipv4(udp->server));
    }
    return 0;
}

/* ENet doubles its wait after every lost resend, which under heavy loss stalls the reliable
 * channel for minutes. Our reliable traffic is small and paced, so a steady wait is safe. */
static void limit_backoff(ENetPeer *peer)
{
    bool measured = peer->state == ENET_PEER_STATE_CONNECTED;
    enet_uint32 limit = RESEND_MS + (measured ? peer->roundTripTime : 0);
    ENetList *sent = &peer->sentReliableCommands;
    for (ENetListIterator it = enet_list_begin(sent); it != enet_list_end(sent);
         it = enet_list_next(it)) {
        ENetOutgoingCommand *command = (ENetOutgoingCommand *)it;
        if (command->roundTripTimeout > limit) {
            command->roundTripTimeout = limit;
            peer->nextTimeout = command->sentTime;
        }
    }
}

static void update_peers(UdpTransport *udp, Seconds now)
{
    udp->base.disconnects_pending = 0;
    for (size_t i = 0; i < udp->host->peerCount; i++) {
        ENetPeer *peer = &udp->host->peers[i];
        PeerSlot *slot = &udp->slots[i];
        slot->half_open_since = is_half_open(udp, i) ? fmin(slot->half_open_since, now) : INFINITY;
        if (now - slot->half_open_since > half_open_timeout) {
            enet_peer_reset(peer);
        }
        limit_backoff(peer);
        udp->base.disconnects_pending += peer->state == ENET_PEER_STATE_DISCONNECTING;
    }
}

static void count_traffic(UdpTransport *udp)
{
    ENetHost *host = udp->host;
    udp->base.bytes_in +=
        host->totalReceivedData + (int64_t)host->totalReceivedPackets * TRANSPORT_UDP_OVERHEAD;
    udp->base.bytes_out +=
        host->totalSentData + (int64_t)host->totalSentPackets * TRANSPORT_UDP_OVERHEAD;
    host->totalReceivedData = host->totalReceivedPackets = 0;
    host->totalSentData = host->totalSentPackets = 0;
}

/* A client's socket queues the ICMP errors that its datagrams cause. */
static void read_icmp_errors(UdpTransport *udp, Seconds now, int cause)
{
    if (cause == ECONNREFUSED) {
        udp->base.refused_at = now;
    }
    char byte;
    while (udp->server.port != 0 && recv(udp->host->socket, &byte, 1, MSG_ERRQUEUE) >= 0) {
    }
}

/* False for an event from a peer that the caller has disconnected. */
static bool translate(UdpTransport *udp, const ENetEvent *from, NetEvent *to)
{
    PeerSlot *slot = &udp->slots[from->peer->incomingPeerID];
    bool was_open = slot->is_open;
    *to = (NetEvent){.peer = from->peer->incomingPeerID};
    if (from->type == ENET_EVENT_TYPE_CONNECT) {
        configure(from->peer);
        slot->is_open = true;
        to->kind = NET_EVENT_CONNECTED;
        return true;
    }
    if (from->type == ENET_EVENT_TYPE_DISCONNECT) {
        slot->is_open = false;
        to->kind = NET_EVENT_DISCONNECTED;
        to->disconnect_code = from->data;
        return was_open;
    }
    udp->last_packet = from->packet;
    to->kind = NET_EVENT_PACKET;
    to->delivery = from->channelID == DELIVERY_RELIABLE ? DELIVERY_RELIABLE : DELIVERY_UNRELIABLE;
    to->bytes = from->packet->data;
    to->size = from->packet->dataLength;
    return was_open;
}

static bool udp_poll(Transport *transport, Seconds now, NetEvent *event)
{
    UdpTransport *udp = (UdpTransport *)transport;
    udp->now = now;
    /* Read until EAGAIN. ENet also returns at an empty datagram, an oversized one or a dead route,
     * with more still to read. */
    while (udp->reads < MAX_READS_PER_DRAIN) {
        enet_packet_destroy(udp->last_packet);
        udp->last_packet = NULL;
        set_time(now);
        ENetEvent raw;
        errno = 0;
        int result = enet_host_service(udp->host, &raw, 0);
        int cause = errno;
        count_traffic(udp);
        if (result == 0 && cause == EAGAIN) {
            break;
        }
        if (result <= 0) {
            read_icmp_errors(udp, now, cause);
            udp->reads++;
        } else if (translate(udp, &raw, event)) {
            return true;
        }
    }
    udp->reads = 0;
    update_peers(udp, now);
    return false;
}

static PeerId udp_connect(Transport *transport, Seconds now)
{
    UdpTransport *udp = (UdpTransport *)transport;
    set_time(now);
    ENetAddress server = to_enet(udp->server);
    free_a_slot(udp, server.host);
    ENetPeer *peer = enet_host_connect(udp->host, &server, CHANNELS, 0);
    if (!peer) {
        return NO_PEER;
    }
    udp->slots[peer->incomingPeerID].is_open = true;
    return peer->incomingPeerID;
}

static void release_backlog(ENetPacket *packet)
{
    PeerSlot *slot = packet->userData;
    slot->backlog -= packet->dataLength;
}

static void udp_send(Transport *transport, PeerId peer, Delivery delivery, const uint8_t *bytes,
                     size_t size)
{
    assert(size <= TRANSPORT_MAX_PACKET);
    UdpTransport *udp = (UdpTransport *)transport;
    bool reliable = delivery == DELIVERY_RELIABLE;
    /* A peer may ask for a smaller MTU, and ENet would then fragment an unreliable packet. */
    if (!reliable &&
        size + (TRANSPORT_MAX_DATAGRAM - TRANSPORT_MAX_PACKET) > udp->host->peers[peer].mtu) {
        return;
    }
    ENetPacket *packet = enet_packet_create(
        bytes, size, reliable ? ENET_PACKET_FLAG_RELIABLE : ENET_PACKET_FLAG_UNSEQUENCED);
    if (packet && reliable) {
        packet->userData = &udp->slots[peer];
        packet->freeCallback = release_backlog;
        udp->slots[peer].backlog += size;
    }
    if (packet && enet_peer_send(&udp->host->peers[peer], (enet_uint8)delivery, packet) < 0) {
        enet_packet_destroy(packet);
    }
}

static void udp_flush(Transport *transport, Seconds now)
{
    UdpTransport *udp = (UdpTransport *)transport;
    set_time(now);
    enet_host_flush(udp->host);
    count_traffic(udp);
}

static void udp_disconnect(Transport *transport, PeerId peer, uint32_t code)
{
    UdpTransport *udp = (UdpTransport *)transport;
    udp->slots[peer].is_open = false;
    ENetPeer *enet_peer = &udp->host->peers[peer];
    if (enet_peer->state == ENET_PEER_STATE_CONNECTED) {
        enet_peer_disconnect(enet_peer, code);
        transport->disconnects_pending++;
    } else {
        enet_peer_reset(enet_peer);
    }
}

static PeerStatus udp_status(const Transport *transport, PeerId peer)
{
    const UdpTransport *udp = (const UdpTransport *)transport;
    const ENetPeer *enet_peer = &udp->host->peers[peer];
    return (PeerStatus){
        .address = from_enet(&enet_peer->address),
        .round_trip = enet_peer->roundTripTime / 1000.0,
        .backlog = udp->slots[peer].backlog,
    };
}

static void udp_destroy(Transport *transport)
{
    UdpTransport *udp = (UdpTransport *)transport;
    enet_packet_destroy(udp->last_packet);
    enet_host_destroy(udp->host);
    free(udp);
}

static const TransportOps ops = {udp_connect,    udp_poll,   udp_send,   udp_flush,
                                 udp_disconnect, udp_status, udp_destroy};

static UdpTransport *open_socket(Address address, size_t peers, Error *error)
{
    ENetAddress local = to_enet(address);
    ENetHost *host =
        enet_initialize() == 0 ? enet_host_create(&local, peers, CHANNELS, 0, 0) : NULL;
    if (!host) {
        error_format(error, "cannot listen on %s: %s", address_format(address).text,
                     errno == EADDRINUSE ? "the port is already in use" : strerror(errno));
        return NULL;
    }
    UdpTransport *udp = NEW(UdpTransport, 1);
    udp->base.ops = &ops;
    udp->host = host;
    udp->wake_fd = -1;
    host->mtu = TRANSPORT_MAX_DATAGRAM;
    for (size_t i = 0; i < peers; i++) {
        enet_peer_reset(&host->peers[i]); /* copies the MTU */
        host->peers[i].data = udp;        /* ENetHost has no user data */
        udp->slots[i].half_open_since = INFINITY;
    }
    host->maximumPacketSize = TRANSPORT_MAX_PACKET;
    host->maximumWaitingData = MAX_WAITING_AT_SERVER;
    host->intercept = intercept;
    fcntl(host->socket, F_SETFD, FD_CLOEXEC);
    return udp;
}

Transport *udp_transport_listen(Address *address, Error *error)
{
    UdpTransport *udp = open_socket(*address, TRANSPORT_MAX_PEERS, error);
    if (!udp) {
        return NULL;
    }
    enet_socket_set_option(udp->host->socket, ENET_SOCKOPT_RCVBUF, SOCKET_BUFFER);
    enet_socket_set_option(udp->host->socket, ENET_SOCKOPT_SNDBUF, SOCKET_BUFFER);
    address->port = udp->host->address.port;
    return &udp->base;
}

Transport *udp_transport_client(Address server, Error *error)
{
    /* 0.0.0.0 reaches this machine, but the replies come from loopback. */
    server = address_to_ipv4(server) ? server : address_from_ipv4(IPV4_LOOPBACK, server.port);
    UdpTransport *udp = open_socket(address_facing(server), CLIENT_PEERS, error);
    if (!udp) {
        return NULL;
    }
    udp->host->maximumWaitingData = MAX_WAITING_AT_CLIENT;
    udp->server = server;
    setsockopt(udp->host->socket, IPPROTO_IP, IP_RECVERR, &(int){1}, sizeof(int));
    return &udp->base;
}

void udp_transport_on_status(Transport *transport, StatusHandler *on_status, void *context)
{
    UdpTransport *udp = (UdpTransport *)transport;
    udp->on_status = on_status;
    udp->status_context = context;
}

void udp_transport_wake_on(Transport *transport, int descriptor)
{
    ((UdpTransport *)transport)->wake_fd = descriptor;
}

void udp_transport_wait(const Transport *transport, Seconds duration)
{
    const UdpTransport *udp = (const UdpTransport *)transport;
    struct pollfd watched[] = {{.fd = udp->host->socket, .events = POLLIN},
                               {.fd = udp->wake_fd, .events = POLLIN}};
    poll(watched, COUNT_OF(watched), (int)ceil(fmax(duration, 0) * 1000));
}
