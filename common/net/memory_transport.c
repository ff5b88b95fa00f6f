#include "net/memory_transport.h"

#include <string.h>

#include "base/memory.h"

static const Seconds resend_wait = 0.4;
static const Seconds longest_disconnect = 6;

/* A reliable packet, or the opening or closing of a connection. */
typedef struct ReliablePacket {
    NetEventKind kind;
    uint32_t disconnect_code;
    uint8_t *bytes;
    size_t size;
    Seconds due; /* when the next attempt would arrive */
    bool has_arrived;
} ReliablePacket;

typedef struct Direction {
    LinkSimulator unreliable;
    ReliablePacket *reliables; /* in the order sent */
    int count, capacity;
    size_t backlog;
} Direction;

typedef struct Endpoint Endpoint;

typedef enum Side { SERVER, CLIENT } Side;

typedef struct MemoryConnection {
    Endpoint *client; /* NULL once that end is destroyed */
    Address address;
    const LinkConditions *conditions; /* NULL in a free connection */
    bool is_open[2];                  /* by Role, as is `towards` */
    Direction towards[2];
    Seconds closed_at;
} MemoryConnection;

struct Endpoint {
    Transport base;
    Endpoint *server; /* itself, in the server */
    Address address;
    const LinkConditions *conditions;
    uint8_t *lent;
    Seconds now;
    Random random;
    MemoryConnection *connections; /* the server's; a Peer is a place in it */
    int connection_end;
};

static Side side_of(const Endpoint *endpoint)
{
    return endpoint->server == endpoint ? SERVER : CLIENT;
}

static Endpoint *receiver(const Endpoint *endpoint, const MemoryConnection *connection)
{
    return side_of(endpoint) == SERVER ? connection->client : endpoint->server;
}

static void post(Endpoint *endpoint, MemoryConnection *connection, ReliablePacket reliable)
{
    Direction *direction = &connection->towards[!side_of(endpoint)];
    reliable.due =
        endpoint->now + link_simulator_delay(&direction->unreliable, connection->conditions);
    RESERVE(direction->reliables, direction->capacity, direction->count + 1);
    direction->reliables[direction->count++] = reliable;
    direction->backlog += reliable.size;
}

static void free_connection(MemoryConnection *connection)
{
    for (Direction *direction = connection->towards; direction < connection->towards + 2;
         direction++) {
        for (int i = 0; i < direction->count; i++) {
            free(direction->reliables[i].bytes);
        }
        free(direction->reliables);
        link_simulator_free(&direction->unreliable);
    }
    *connection = (MemoryConnection){0};
}

static PeerId memory_connect(Transport *transport, Seconds now)
{
    Endpoint *endpoint = (Endpoint *)transport;
    Endpoint *server = endpoint->server;
    endpoint->now = now;
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        MemoryConnection *connection = &server->connections[peer];
        if (!connection->conditions) {
            *connection = (MemoryConnection){.client = endpoint,
                                             .address = endpoint->address,
                                             .conditions = endpoint->conditions,
                                             .is_open[CLIENT] = true};
            connection->towards[SERVER].unreliable.random.state = random_next(&server->random);
            connection->towards[CLIENT].unreliable.random.state = random_next(&server->random);
            server->connection_end =
                peer >= server->connection_end ? peer + 1 : server->connection_end;
            post(endpoint, connection, (ReliablePacket){.kind = NET_EVENT_CONNECTED});
            return peer;
        }
    }
    return NO_PEER;
}

/* Each letter is sent again until it gets through, and waits for those before it. */
static bool take_reliable(Direction *direction, const LinkConditions *conditions, Seconds now,
                          ReliablePacket *reliable)
{
    for (ReliablePacket *it = direction->reliables;
         direction->count > 0 && it < direction->reliables + direction->count; it++) {
        while (!it->has_arrived && it->due <= now) {
            it->has_arrived = !link_simulator_loses(&direction->unreliable, conditions);
            it->due += conditions->latency + resend_wait;
        }
    }
    if (direction->count == 0 || !direction->reliables[0].has_arrived) {
        return false;
    }
    *reliable = direction->reliables[0];
    memmove(direction->reliables, direction->reliables + 1,
            (size_t)--direction->count * sizeof *reliable);
    direction->backlog -= reliable->size;
    return true;
}

static bool poll_connection(Endpoint *endpoint, MemoryConnection *connection, NetEvent *event)
{
    const Side side = side_of(endpoint);
    Direction *incoming = &connection->towards[side];
    for (ReliablePacket reliable;
         take_reliable(incoming, connection->conditions, endpoint->now, &reliable);) {
        free(endpoint->lent);
        endpoint->lent = reliable.bytes;
        if (reliable.kind == NET_EVENT_CONNECTED && side == SERVER) {
            connection->is_open[SERVER] = true;
            post(endpoint, connection, reliable);
        }
        if (connection->is_open[side]) {
            connection->is_open[side] = reliable.kind != NET_EVENT_DISCONNECTED;
            *event = (NetEvent){reliable.kind,  event->peer,   DELIVERY_RELIABLE,
                                reliable.bytes, reliable.size, reliable.disconnect_code};
            return true;
        }
    }
    for (LinkPacket packet;
         link_simulator_receive(&incoming->unreliable, endpoint->now, &packet);) {
        if (connection->is_open[side]) {
            *event = (NetEvent){NET_EVENT_PACKET, event->peer, DELIVERY_UNRELIABLE,
                                packet.bytes,     packet.size, 0};
            return true;
        }
    }
    return false;
}

static bool memory_poll(Transport *transport, Seconds now, NetEvent *event)
{
    Endpoint *endpoint = (Endpoint *)transport;
    const Side side = side_of(endpoint);
    endpoint->now = now;
    transport->disconnects_pending = 0;
    for (event->peer = 0; event->peer < endpoint->server->connection_end; event->peer++) {
        MemoryConnection *connection = &endpoint->server->connections[event->peer];
        if (!connection->conditions || (side == CLIENT && connection->client != endpoint)) {
            continue;
        }
        if (poll_connection(endpoint, connection, event)) {
            return true;
        }
        bool unheard = connection->is_open[!side] && !connection->is_open[side];
        bool recent = now - connection->closed_at < longest_disconnect;
        transport->disconnects_pending += unheard && recent && connection->closed_at > 0;
        if (!connection->is_open[SERVER] && !connection->is_open[CLIENT]) {
            free_connection(connection);
        }
    }
    return false;
}

static void memory_send(Transport *transport, PeerId peer, Delivery delivery, const uint8_t *bytes,
                        size_t size)
{
    Endpoint *endpoint = (Endpoint *)transport;
    MemoryConnection *connection = &endpoint->server->connections[peer];
    transport->bytes_out += (int64_t)size + TRANSPORT_OVERHEAD;
    if (receiver(endpoint, connection)) {
        receiver(endpoint, connection)->base.bytes_in += (int64_t)size + TRANSPORT_OVERHEAD;
    }
    if (delivery == DELIVERY_RELIABLE) {
        post(endpoint, connection,
             (ReliablePacket){.kind = NET_EVENT_PACKET,
                              .bytes = memcpy(NEW(uint8_t, size), bytes, size),
                              .size = size});
    } else {
        link_simulator_send(&connection->towards[!side_of(endpoint)].unreliable,
                            connection->conditions, endpoint->now, bytes, size);
    }
}

static void memory_flush(Transport *transport, Seconds now)
{
    ((Endpoint *)transport)->now = now;
}

static void memory_disconnect(Transport *transport, PeerId peer, uint32_t disconnect_code)
{
    Endpoint *endpoint = (Endpoint *)transport;
    MemoryConnection *connection = &endpoint->server->connections[peer];
    connection->is_open[side_of(endpoint)] = false;
    connection->closed_at = endpoint->now;
    transport->disconnects_pending++;
    post(endpoint, connection,
         (ReliablePacket){.kind = NET_EVENT_DISCONNECTED, .disconnect_code = disconnect_code});
}

static PeerStatus memory_status(const Transport *transport, PeerId peer)
{
    const Endpoint *endpoint = (const Endpoint *)transport;
    const MemoryConnection *connection = &endpoint->server->connections[peer];
    return (PeerStatus){connection->address, connection->conditions->latency,
                        connection->towards[!side_of(endpoint)].backlog};
}

static void memory_destroy(Transport *transport)
{
    Endpoint *endpoint = (Endpoint *)transport;
    for (PeerId peer = 0; peer < endpoint->server->connection_end; peer++) {
        MemoryConnection *connection = &endpoint->server->connections[peer];
        if (side_of(endpoint) == SERVER) {
            free_connection(connection);
        } else if (connection->client == endpoint) {
            connection->client = NULL;
            connection->is_open[CLIENT] = false;
        }
    }
    free(endpoint->connections);
    free(endpoint->lent);
    free(endpoint);
}

static const TransportOps ops = {memory_connect,    memory_poll,   memory_send,   memory_flush,
                                 memory_disconnect, memory_status, memory_destroy};

Transport *memory_transport_server(uint64_t seed)
{
    Endpoint *endpoint = NEW(Endpoint, 1);
    *endpoint = (Endpoint){.base.ops = &ops,
                           .server = endpoint,
                           .random = {seed},
                           .connections = NEW(MemoryConnection, TRANSPORT_MAX_PEERS)};
    return &endpoint->base;
}

Transport *memory_transport_client(Transport *server, Address address,
                                   const LinkConditions *conditions)
{
    Endpoint *endpoint = NEW(Endpoint, 1);
    *endpoint = (Endpoint){.base.ops = &ops,
                           .server = (Endpoint *)server,
                           .address = address,
                           .conditions = conditions};
    return &endpoint->base;
}
