#include "net/memory_transport.h"

#include <string.h>

#include "base/memory.h"

static const Seconds resend_wait = 0.4;
static const Seconds longest_goodbye = 6;

/* A reliable packet, or the opening or closing of a connection. */
typedef struct Letter {
    EventKind kind;
    uint32_t goodbye;
    uint8_t *bytes;
    size_t size;
    Seconds due; /* when the next attempt would arrive */
    bool has_arrived;
} Letter;

typedef struct Direction {
    BadLink lossy;
    Letter *letters; /* in the order sent */
    int count, capacity;
    size_t backlog;
} Direction;

typedef struct End End;

typedef enum Role { SERVER, CLIENT } Role;

typedef struct Connection {
    End *client; /* NULL once that end is destroyed */
    Address address;
    const LinkFaults *faults; /* NULL in a free connection */
    bool is_open[2];          /* by Role, as is `towards` */
    Direction towards[2];
    Seconds closed_at;
} Connection;

struct End {
    Transport base;
    End *server; /* itself, in the server */
    Address address;
    const LinkFaults *faults;
    uint8_t *lent;
    Seconds now;
    Random random;
    Connection *connections; /* the server's; a Peer is a place in it */
    int connection_end;
};

static Role role_of(const End *end)
{
    return end->server == end ? SERVER : CLIENT;
}

static End *receiver(const End *end, const Connection *connection)
{
    return role_of(end) == SERVER ? connection->client : end->server;
}

static void post(End *end, Connection *connection, Letter letter)
{
    Direction *direction = &connection->towards[!role_of(end)];
    letter.due = end->now + bad_link_delay(&direction->lossy, connection->faults);
    RESERVE(direction->letters, direction->capacity, direction->count + 1);
    direction->letters[direction->count++] = letter;
    direction->backlog += letter.size;
}

static void free_connection(Connection *connection)
{
    for (Direction *direction = connection->towards; direction < connection->towards + 2;
         direction++) {
        for (int i = 0; i < direction->count; i++) {
            free(direction->letters[i].bytes);
        }
        free(direction->letters);
        bad_link_free(&direction->lossy);
    }
    *connection = (Connection){0};
}

static Peer memory_dial(Transport *transport, Seconds now)
{
    End *end = (End *)transport;
    End *server = end->server;
    end->now = now;
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        Connection *connection = &server->connections[peer];
        if (!connection->faults) {
            *connection = (Connection){.client = end,
                                       .address = end->address,
                                       .faults = end->faults,
                                       .is_open[CLIENT] = true};
            connection->towards[SERVER].lossy.random.state = random_next(&server->random);
            connection->towards[CLIENT].lossy.random.state = random_next(&server->random);
            server->connection_end =
                peer >= server->connection_end ? peer + 1 : server->connection_end;
            post(end, connection, (Letter){.kind = EVENT_CONNECTED});
            return peer;
        }
    }
    return NO_PEER;
}

/* Each letter is sent again until it gets through, and waits for those before it. */
static bool take_letter(Direction *direction, const LinkFaults *faults, Seconds now, Letter *letter)
{
    for (Letter *it = direction->letters;
         direction->count > 0 && it < direction->letters + direction->count; it++) {
        while (!it->has_arrived && it->due <= now) {
            it->has_arrived = !bad_link_loses(&direction->lossy, faults);
            it->due += faults->latency + resend_wait;
        }
    }
    if (direction->count == 0 || !direction->letters[0].has_arrived) {
        return false;
    }
    *letter = direction->letters[0];
    memmove(direction->letters, direction->letters + 1,
            (size_t)--direction->count * sizeof *letter);
    direction->backlog -= letter->size;
    return true;
}

static bool poll_connection(End *end, Connection *connection, Event *event)
{
    const Role role = role_of(end);
    Direction *incoming = &connection->towards[role];
    for (Letter letter; take_letter(incoming, connection->faults, end->now, &letter);) {
        free(end->lent);
        end->lent = letter.bytes;
        if (letter.kind == EVENT_CONNECTED && role == SERVER) {
            connection->is_open[SERVER] = true;
            post(end, connection, letter);
        }
        if (connection->is_open[role]) {
            connection->is_open[role] = letter.kind != EVENT_DISCONNECTED;
            *event = (Event){letter.kind,  event->peer, DELIVERY_RELIABLE,
                             letter.bytes, letter.size, letter.goodbye};
            return true;
        }
    }
    for (LinkPacket packet; bad_link_receive(&incoming->lossy, end->now, &packet);) {
        if (connection->is_open[role]) {
            *event =
                (Event){EVENT_PACKET, event->peer, DELIVERY_LOSSY, packet.bytes, packet.size, 0};
            return true;
        }
    }
    return false;
}

static bool memory_poll(Transport *transport, Seconds now, Event *event)
{
    End *end = (End *)transport;
    const Role role = role_of(end);
    end->now = now;
    transport->goodbyes_pending = 0;
    for (event->peer = 0; event->peer < end->server->connection_end; event->peer++) {
        Connection *connection = &end->server->connections[event->peer];
        if (!connection->faults || (role == CLIENT && connection->client != end)) {
            continue;
        }
        if (poll_connection(end, connection, event)) {
            return true;
        }
        bool unheard = connection->is_open[!role] && !connection->is_open[role];
        bool recent = now - connection->closed_at < longest_goodbye;
        transport->goodbyes_pending += unheard && recent && connection->closed_at > 0;
        if (!connection->is_open[SERVER] && !connection->is_open[CLIENT]) {
            free_connection(connection);
        }
    }
    return false;
}

static void memory_send(Transport *transport, Peer peer, Delivery delivery, const uint8_t *bytes,
                        size_t size)
{
    End *end = (End *)transport;
    Connection *connection = &end->server->connections[peer];
    transport->bytes_out += (int64_t)size + TRANSPORT_OVERHEAD;
    if (receiver(end, connection)) {
        receiver(end, connection)->base.bytes_in += (int64_t)size + TRANSPORT_OVERHEAD;
    }
    if (delivery == DELIVERY_RELIABLE) {
        post(end, connection,
             (Letter){.kind = EVENT_PACKET,
                      .bytes = memcpy(NEW(uint8_t, size), bytes, size),
                      .size = size});
    } else {
        bad_link_send(&connection->towards[!role_of(end)].lossy, connection->faults, end->now,
                      bytes, size);
    }
}

static void memory_flush(Transport *transport, Seconds now)
{
    ((End *)transport)->now = now;
}

static void memory_hang_up(Transport *transport, Peer peer, uint32_t goodbye)
{
    End *end = (End *)transport;
    Connection *connection = &end->server->connections[peer];
    connection->is_open[role_of(end)] = false;
    connection->closed_at = end->now;
    transport->goodbyes_pending++;
    post(end, connection, (Letter){.kind = EVENT_DISCONNECTED, .goodbye = goodbye});
}

static PeerStatus memory_status(const Transport *transport, Peer peer)
{
    const End *end = (const End *)transport;
    const Connection *connection = &end->server->connections[peer];
    return (PeerStatus){connection->address, connection->faults->latency,
                        connection->towards[!role_of(end)].backlog};
}

static void memory_destroy(Transport *transport)
{
    End *end = (End *)transport;
    for (Peer peer = 0; peer < end->server->connection_end; peer++) {
        Connection *connection = &end->server->connections[peer];
        if (role_of(end) == SERVER) {
            free_connection(connection);
        } else if (connection->client == end) {
            connection->client = NULL;
            connection->is_open[CLIENT] = false;
        }
    }
    free(end->connections);
    free(end->lent);
    free(end);
}

static const TransportTable table = {memory_dial,    memory_poll,   memory_send,   memory_flush,
                                     memory_hang_up, memory_status, memory_destroy};

Transport *memory_net_server(uint64_t seed)
{
    End *end = NEW(End, 1);
    *end = (End){.base.table = &table,
                 .server = end,
                 .random = {seed},
                 .connections = NEW(Connection, TRANSPORT_MAX_PEERS)};
    return &end->base;
}

Transport *memory_net_client(Transport *server, Address address, const LinkFaults *faults)
{
    End *end = NEW(End, 1);
    *end =
        (End){.base.table = &table, .server = (End *)server, .address = address, .faults = faults};
    return &end->base;
}
