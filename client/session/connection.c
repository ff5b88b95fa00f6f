#include "session/connection.h"

#include <string.h>

#include "base/utf8.h"

static const Seconds default_timeout = 4.3;
static const Seconds reconnect_after = 5;
static const Seconds longest_greeting = 20;
static const Seconds longest_first_join = 45;
static const Seconds longest_silence = 3;
static const Seconds longest_absence = 75;
static const Seconds longest_refusal = 5; /* long enough for a server to restart */
static const Seconds refusal_lasts = 1.5; /* a machine may send only one a second */

static void disconnect_peer(Connection *connection, DisconnectReason reason)
{
    if (connection->peer != NO_PEER) {
        transport_disconnect(connection->def.transport, connection->peer,
                             disconnect_encode(reason));
        connection->peer = NO_PEER;
    }
}

static void start_connecting(Connection *connection, Seconds now)
{
    disconnect_peer(connection, DISCONNECT_LOST);
    connection->state = CONNECTION_CONNECTING;
    connection->connect_started_at = now;
    connection->has_snapshots = connection->was_challenged = false;
    connection->peer = transport_connect(connection->def.transport, now);
}

void connection_start(Connection *connection, const ConnectionDef *def, Seconds now)
{
    *connection = (Connection){
        .def = *def, .peer = NO_PEER, .started_at = now, .heard_at = now, .unrefused_at = now};
    connection->def.timeout = def->timeout > 0 ? def->timeout : default_timeout;
    start_connecting(connection, now);
}

void connection_send(Connection *connection, Delivery delivery, const Message *message)
{
    uint8_t bytes[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(bytes, sizeof bytes);
    if (connection->peer != NO_PEER && message_write(&packet, message)) {
        transport_send(connection->def.transport, connection->peer, delivery, bytes, packet.at);
    }
}

static void explain(Connection *connection, uint32_t disconnect_code)
{
    connection->state = CONNECTION_ENDED;
    connection->disconnect_code = disconnect_code;
    disconnect_describe(disconnect_code, &connection->ending);
    error_prepend(&connection->ending,
                  connection->welcomes > 0 ? "disconnected from %s" : "cannot join %s",
                  connection->def.server);
}

void connection_end(Connection *connection, DisconnectReason reason)
{
    disconnect_peer(connection, reason);
    explain(connection, disconnect_encode(reason));
}

static void say_hello(Connection *connection)
{
    Message message = {MESSAGE_HELLO, .hello = {.version = PROTOCOL_VERSION,
                                                .spectates = connection->def.spectates}};
    utf8_copy_plain(message.hello.name, sizeof message.hello.name, connection->def.name);
    memcpy(message.hello.token, connection->welcome.token, TOKEN_SIZE);
    connection->state = CONNECTION_HANDSHAKING;
    connection->was_answered = true;
    connection_send(connection, DELIVERY_RELIABLE, &message);
}

static void answer(Connection *connection, const Challenge *challenge)
{
    if (!connection->def.password || !*connection->def.password) {
        connection_end(connection, DISCONNECT_NEEDS_PASSWORD);
        return;
    }
    /* An answer is slow to work out, so a server that kept asking would freeze the client. */
    if (connection->was_challenged) {
        connection_end(connection, DISCONNECT_MALFORMED);
        return;
    }
    connection->was_challenged = true;
    AuthKey key = auth_derive_key(connection->def.password, challenge->salt);
    Message message = {.kind = MESSAGE_PROOF};
    auth_prove(&key, challenge->nonce, message.proof);
    connection_send(connection, DELIVERY_RELIABLE, &message);
}

static void take_greeting(Connection *connection, const NetEvent *event)
{
    Wire packet = wire_reader((Bytes){event->bytes, event->size});
    for (Message message;
         connection->state == CONNECTION_HANDSHAKING && message_read(&packet, &message);) {
        if (message.kind == MESSAGE_CHALLENGE) {
            answer(connection, &message.challenge);
            return;
        }
        if (message.kind == MESSAGE_WELCOME) {
            connection->is_same_slot =
                !memcmp(connection->welcome.token, message.welcome.token, TOKEN_SIZE);
            connection->welcome = message.welcome;
            connection->welcomes++;
            connection->state = CONNECTION_JOINED;
        }
    }
    if (packet.failed) {
        connection_end(connection, DISCONNECT_MALFORMED);
    }
}

/* True for a packet that is the session's to read. */
static bool take_event(Connection *connection, const NetEvent *event, Seconds now)
{
    if (event->kind == NET_EVENT_CONNECTED) {
        say_hello(connection);
    } else if (event->kind == NET_EVENT_DISCONNECTED) {
        connection->peer = NO_PEER;
        if (disconnect_is(event->disconnect_code, DISCONNECT_LOST)) {
            start_connecting(connection, now);
        } else {
            explain(connection, event->disconnect_code);
        }
    } else if (connection->state == CONNECTION_HANDSHAKING &&
               event->delivery == DELIVERY_RELIABLE) {
        take_greeting(connection, event);
    }
    if (event->kind != NET_EVENT_PACKET || connection->state != CONNECTION_JOINED) {
        return false;
    }
    connection->heard_at = now;
    connection->has_snapshots |= event->delivery == DELIVERY_UNRELIABLE;
    return true;
}

static bool should_give_up(Connection *connection, Seconds now)
{
    const ConnectionDef *def = &connection->def;
    Error *ending = &connection->ending;
    if (now - def->transport->refused_at > refusal_lasts ||
        connection->heard_at > def->transport->refused_at) {
        connection->unrefused_at = now;
    }
    const Seconds refused_for = now - connection->unrefused_at;
    if (!connection->was_answered &&
        (now - connection->started_at > def->timeout || refused_for > default_timeout)) {
        error_format(ending,
                     "no server answered at %s; check the address, and that its UDP port is open",
                     def->server);
    } else if (connection->welcomes == 0 &&
               now - connection->started_at > def->timeout + longest_first_join) {
        error_format(ending, "cannot join %s: it answered, but did not finish the handshake",
                     def->server);
    } else if (connection->welcomes > 0 && refused_for > longest_refusal) {
        error_format(ending, "lost the connection to %s: the server is no longer running",
                     def->server);
    } else if (connection->welcomes > 0 && now - connection->heard_at > longest_absence &&
               now - connection->connect_started_at > reconnect_after / 2) {
        error_format(ending, "lost the connection to %s, and could not rejoin", def->server);
    } else {
        return false;
    }
    return true;
}

static bool should_reconnect(const Connection *connection, Seconds now)
{
    if (connection->state == CONNECTION_CONNECTING) {
        return now - connection->connect_started_at > reconnect_after;
    }
    if (connection->state == CONNECTION_HANDSHAKING) {
        return now - connection->connect_started_at > longest_greeting;
    }
    /* Before the snapshots start, only reliable packets come, and a bad link spaces them out. */
    Seconds round_trip = transport_status(connection->def.transport, connection->peer).round_trip;
    return now - connection->heard_at >
           (connection->has_snapshots ? longest_silence : 3 * longest_silence) +
               fmin(2 * round_trip, 4);
}

bool connection_receive(Connection *connection, Seconds now, NetEvent *packet)
{
    while (transport_poll(connection->def.transport, now, packet)) {
        if (packet->peer == connection->peer && take_event(connection, packet, now)) {
            return true;
        }
    }
    if (connection->state != CONNECTION_ENDED && should_give_up(connection, now)) {
        disconnect_peer(connection, DISCONNECT_LOST);
        connection->state = CONNECTION_ENDED;
    } else if (connection->state != CONNECTION_ENDED && should_reconnect(connection, now)) {
        start_connecting(connection, now);
    }
    return false;
}
