/* Gets a seat on a server and keeps it: dials, says hello, proves the password, and when the link
 * breaks, rejoins with its token. */
#pragma once

#include "net/transport.h"
#include "protocol/message.h"

typedef struct ConnectionDef {
    Transport *transport; /* must outlive the connection, as must the text */
    const char *server;   /* its address, for messages */
    const char *name;
    const char *password; /* may be NULL */
    bool spectates;
    Seconds timeout; /* with silence, at first; 0 for just under five seconds */
} ConnectionDef;

typedef enum ConnectionState {
    CONNECTION_CONNECTING,
    CONNECTION_HANDSHAKING,
    CONNECTION_JOINED,
    CONNECTION_ENDED,
} ConnectionState;

typedef struct Connection {
    ConnectionDef def;
    ConnectionState state;
    Error ending;             /* why, once it has ended */
    uint32_t disconnect_code; /* 0 if it ended in silence */
    Welcome welcome;
    int welcomes;      /* rises with each rejoin */
    bool is_same_slot; /* the server knew the token */
    Seconds heard_at;

    PeerId peer;
    bool was_answered, was_challenged, has_snapshots;
    Seconds started_at, connect_started_at, unrefused_at;
} Connection;

void connection_start(Connection *connection, const ConnectionDef *def, Seconds now);

/* The next packet for a seated client. False when there is none for now. A packet that raises
 * `welcomes` starts a fresh conversation. */
bool connection_receive(Connection *connection, Seconds now, NetEvent *packet);

void connection_send(Connection *connection, Delivery delivery, const Message *message);

/* Tells the server why, and ends. */
void connection_end(Connection *connection, DisconnectReason reason);

/* It had a seat, and is trying to get back to it. */
static inline bool connection_is_resuming(const Connection *connection)
{
    return connection->welcomes > 0 && connection->state < CONNECTION_JOINED;
}
