#include "net/merged_transport.h"

#include "base/memory.h"

enum { PARTS = 2 };

typedef struct Part {
    Transport *transport;
    PeerId outer[TRANSPORT_MAX_PEERS]; /* by its own peer id */
    bool is_drained;
} Part;

typedef struct Route {
    Part *part; /* NULL for a free id */
    PeerId inner;
} Route;

typedef struct MergedTransport {
    Transport base;
    Part parts[PARTS];
    int turn;
    Route routes[TRANSPORT_MAX_PEERS];
} MergedTransport;

static void add_up_counts(MergedTransport *merged)
{
    const Transport *a = merged->parts[0].transport;
    const Transport *b = merged->parts[1].transport;
    merged->base.bytes_in = a->bytes_in + b->bytes_in;
    merged->base.bytes_out = a->bytes_out + b->bytes_out;
    merged->base.disconnects_pending = a->disconnects_pending + b->disconnects_pending;
}

static PeerId add_route(MergedTransport *merged, Part *part, PeerId inner)
{
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (!merged->routes[peer].part) {
            merged->routes[peer] = (Route){part, inner};
            return peer;
        }
    }
    transport_disconnect(part->transport, inner, 0);
    return NO_PEER;
}

/* False for a connection that there is no id for. */
static bool translate(MergedTransport *merged, Part *part, NetEvent *event)
{
    if (event->kind == NET_EVENT_CONNECTED) {
        part->outer[event->peer] = add_route(merged, part, event->peer);
    }
    event->peer = part->outer[event->peer];
    if (event->kind == NET_EVENT_DISCONNECTED) {
        merged->routes[event->peer].part = NULL;
    }
    return event->peer != NO_PEER;
}

static bool merged_poll(Transport *transport, Seconds now, NetEvent *event)
{
    MergedTransport *merged = (MergedTransport *)transport;
    while (!merged->parts[0].is_drained || !merged->parts[1].is_drained) {
        merged->turn = (merged->turn + 1) % PARTS;
        Part *part = &merged->parts[merged->turn];
        part->is_drained = part->is_drained || !transport_poll(part->transport, now, event);
        if (!part->is_drained && translate(merged, part, event)) {
            return true;
        }
    }
    merged->parts[0].is_drained = merged->parts[1].is_drained = false;
    add_up_counts(merged);
    return false;
}

static void merged_send(Transport *transport, PeerId peer, Delivery delivery, const uint8_t *bytes,
                        size_t size)
{
    const Route route = ((MergedTransport *)transport)->routes[peer];
    transport_send(route.part->transport, route.inner, delivery, bytes, size);
}

static void merged_flush(Transport *transport, Seconds now)
{
    MergedTransport *merged = (MergedTransport *)transport;
    for (Part *part = merged->parts; part < merged->parts + PARTS; part++) {
        transport_flush(part->transport, now);
        part->is_drained = false; /* a flood on the other may have kept the caller from the end */
    }
    add_up_counts(merged);
}

static void merged_disconnect(Transport *transport, PeerId peer, uint32_t code)
{
    MergedTransport *merged = (MergedTransport *)transport;
    Route *route = &merged->routes[peer];
    transport_disconnect(route->part->transport, route->inner, code);
    route->part = NULL;
    add_up_counts(merged);
}

static PeerStatus merged_status(const Transport *transport, PeerId peer)
{
    const Route route = ((const MergedTransport *)transport)->routes[peer];
    return transport_status(route.part->transport, route.inner);
}

static void merged_destroy(Transport *transport)
{
    free(transport);
}

Transport *merged_transport_create(Transport *first, Transport *second)
{
    static const TransportOps ops = {.poll = merged_poll,
                                     .send = merged_send,
                                     .flush = merged_flush,
                                     .disconnect = merged_disconnect,
                                     .status = merged_status,
                                     .destroy = merged_destroy};
    MergedTransport *merged = NEW(MergedTransport, 1);
    merged->base.ops = &ops;
    merged->parts[0].transport = first;
    merged->parts[1].transport = second;
    return &merged->base;
}
