/* How the host and a session reach the network: a small table, with ENet behind it in real use
 * (udp.h) and memory behind it in tests (memory_net.h). A transport reads no clock. */
#pragma once

#include <stddef.h>

#include "base/tick.h"
#include "net/address.h"

enum {
    TRANSPORT_MAX_DATAGRAM = 1200,                    /* a UDP payload, with ENet's headers */
    TRANSPORT_MAX_PACKET = 1160,                      /* what fits in one without being split */
    TRANSPORT_UDP_OVERHEAD = 28,                      /* IP and UDP headers */
    TRANSPORT_OVERHEAD = TRANSPORT_UDP_OVERHEAD + 12, /* all that one packet costs besides itself */
    TRANSPORT_MAX_PEERS = 256,
};

/* From 0 to TRANSPORT_MAX_PEERS - 1. A number is used again once its connection has ended. */
typedef int PeerId;
enum { NO_PEER = -1 };

typedef enum Delivery {
    DELIVERY_RELIABLE,   /* once, and in order */
    DELIVERY_UNRELIABLE, /* perhaps, and in any order */
} Delivery;

typedef enum NetEventKind {
    NET_EVENT_CONNECTED,
    NET_EVENT_PACKET,
    NET_EVENT_DISCONNECTED
} NetEventKind;

typedef struct NetEvent {
    NetEventKind kind;
    PeerId peer;
    Delivery delivery;
    const uint8_t *bytes; /* valid until the next poll */
    size_t size;
    uint32_t disconnect_code; /* the word that the other end hung up with; 0 if it fell silent */
} NetEvent;

typedef struct PeerStatus {
    Address address;
    Seconds round_trip;
    size_t backlog; /* reliable bytes that it has not yet acknowledged */
} PeerStatus;

typedef struct Transport Transport;

typedef struct TransportOps {
    /* Starts a connection to the server that a client's transport was made for. */
    PeerId (*connect)(Transport *transport, Seconds now);
    /* False when there is nothing more for now. */
    bool (*poll)(Transport *transport, Seconds now, NetEvent *event);
    /* Queues at most TRANSPORT_MAX_PACKET bytes, until the next flush. */
    void (*send)(Transport *transport, PeerId peer, Delivery delivery, const uint8_t *bytes,
                 size_t size);
    void (*flush)(Transport *transport, Seconds now);
    /* No more events come from this peer. The goodbye is repeated for a few seconds if need be. */
    void (*disconnect)(Transport *transport, PeerId peer, uint32_t disconnect_code);
    PeerStatus (*status)(const Transport *transport, PeerId peer);
    void (*destroy)(Transport *transport);
} TransportOps;

struct Transport {
    const TransportOps *ops;
    int64_t bytes_in, bytes_out; /* with all headers */
    int disconnects_pending;
    Seconds refused_at; /* when the other machine last said that nothing listens there, or 0 */
};

static inline PeerId transport_connect(Transport *transport, Seconds now)
{
    return transport->ops->connect(transport, now);
}

static inline bool transport_poll(Transport *transport, Seconds now, NetEvent *event)
{
    return transport->ops->poll(transport, now, event);
}

static inline void transport_send(Transport *transport, PeerId peer, Delivery delivery,
                                  const uint8_t *bytes, size_t size)
{
    transport->ops->send(transport, peer, delivery, bytes, size);
}

static inline void transport_flush(Transport *transport, Seconds now)
{
    transport->ops->flush(transport, now);
}

static inline void transport_disconnect(Transport *transport, PeerId peer, uint32_t disconnect_code)
{
    transport->ops->disconnect(transport, peer, disconnect_code);
}

static inline PeerStatus transport_status(const Transport *transport, PeerId peer)
{
    return transport->ops->status(transport, peer);
}

static inline void transport_destroy(Transport *transport)
{
    if (transport) {
        transport->ops->destroy(transport);
    }
}
