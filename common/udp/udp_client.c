/* The client's UDP transport. To connect, it sends a ClientHello and a status request to each of
 * the server's addresses, and goes on with the first to answer. */
#include "base/memory.h"
#include "protocol/auth.h"
#include "protocol/disconnect.h"
#include "protocol/status.h"
#include "udp/resolve.h"
#include "udp/udp_link.h"
#include "udp/udp_transport.h"

static const Seconds resend_period = 0.3;
static const Seconds head_start = 1; /* on rejoining, for the address that answered last time */

/* A try at one address. Each has a new port, so nothing of an earlier connection reaches it. */
typedef struct Attempt {
    PeerId peer; /* shared with the attempts at the other addresses; NO_PEER in a free one */
    UdpSocket socket;
    UdpLink link;
    Seconds resend_at;
    uint32_t nonce; /* of its status request */
    bool was_answered, is_unreachable;
    bool has_failed; /* to be reported at `resend_at`, with `failure_code` */
    uint32_t failure_code;
} Attempt;

typedef struct UdpClient {
    UdpEndpoint endpoint;
    bool is_plain;
    Lookup *lookup; /* NULL once it is done */
    AddressList addresses;
    Address last_answered; /* port 0 until one has */
    Error failure;

    Seconds now;
    PeerId last_peer;
    bool last_peer_waits; /* for its attempts to start */
    Attempt attempts[UDP_MAX_WATCHED];
} UdpClient;

static void end_attempt(UdpClient *client, Attempt *attempt)
{
    udp_link_close(&attempt->link);
    udp_socket_close(&attempt->socket);
    attempt->peer = NO_PEER;
    client->endpoint.watched[attempt - client->attempts].fd = -1;
}

/* A free attempt, or else the oldest. */
static Attempt *take_attempt(UdpClient *client)
{
    Attempt *oldest = client->attempts;
    for (Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        if (it->peer == NO_PEER) {
            return it;
        }
        oldest = it->link.since < oldest->link.since ? it : oldest;
    }
    end_attempt(client, oldest);
    return oldest;
}

static bool start_attempt(UdpClient *client, Address server, Seconds delay)
{
    Attempt *attempt = take_attempt(client);
    Dtls *dtls = client->is_plain ? NULL : dtls_connect();
    if ((!dtls && !client->is_plain) ||
        !udp_link_open(&attempt->link, &(Route){.remote = server}, dtls, client->now)) {
        return FAIL(&client->failure, "cannot start a connection with ENet and GnuTLS");
    }
    if (!udp_socket_open_towards(&attempt->socket, server, &client->failure)) {
        end_attempt(client, attempt);
        return false;
    }
    client->endpoint.watched[attempt - client->attempts].fd = attempt->socket.descriptor;
    attempt->peer = client->last_peer;
    attempt->resend_at = client->now + delay;
    attempt->was_answered = attempt->is_unreachable = attempt->has_failed = false;
    auth_random(&attempt->nonce, sizeof attempt->nonce);
    if (client->is_plain) {
        udp_link_connect(&attempt->link, client->now);
    }
    return true;
}

static void start_attempts(UdpClient *client)
{
    bool has_started = false;
    for (int i = 0; i < client->addresses.count; i++) {
        const Address server = client->addresses.items[i];
        const bool waits =
            client->last_answered.port != 0 && !address_same_ip(server, client->last_answered);
        has_started |= start_attempt(client, server, waits ? head_start : 0);
    }
    client->endpoint.base.failure = has_started ? NULL : client->failure.text;
    client->last_peer_waits = false;
}

static void note_answer(UdpClient *client, Attempt *attempt)
{
    attempt->was_answered = true;
    client->endpoint.base.answered_at = client->now;
    client->last_answered = attempt->link.route.remote;
    for (Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        if (it != attempt && it->peer == attempt->peer) {
            end_attempt(client, it);
        }
    }
}

static void send_handshake(UdpClient *client, Attempt *attempt)
{
    attempt->resend_at = client->now + resend_period;
    udp_link_send_flight(&attempt->link);
    if (!attempt->was_answered) {
        uint8_t bytes[STATUS_REQUEST_SIZE];
        Wire request = wire_writer(bytes, sizeof bytes);
        status_code_request(&request, &attempt->nonce);
        udp_endpoint_send(&client->endpoint, &attempt->socket, &attempt->link.route,
                          wire_written(&request));
    }
}

/* The report waits, so that a caller that tries again at once does not flood the server. */
static void fail(const UdpClient *client, Attempt *attempt, DisconnectReason reason)
{
    attempt->has_failed = true;
    attempt->failure_code = disconnect_encode(reason);
    attempt->resend_at = client->now + resend_period;
}

/* Only a whole answer that says so makes the link plain. Silence or damage never does. */
static void handle_status(UdpClient *client, Attempt *attempt, Bytes datagram)
{
    Wire response = wire_reader(datagram);
    ServerStatus status = {0};
    uint32_t nonce = 0;
    if (attempt->was_answered || !status_code_response(&response, &nonce, &status) ||
        nonce != attempt->nonce || *status.key || wire_left(&response) > 0) {
        return;
    }
    note_answer(client, attempt);
    if (fingerprint_is_set(&client->endpoint.base.pinned_key)) {
        fail(client, attempt, DISCONNECT_CANNOT_ENCRYPT);
        return;
    }
    const Route route = attempt->link.route;
    udp_link_close(&attempt->link);
    udp_link_open(&attempt->link, &route, NULL, client->now);
    udp_link_connect(&attempt->link, client->now);
}

static void handle_dtls(UdpClient *client, Attempt *attempt, Bytes datagram)
{
    UdpLink *link = &attempt->link;
    const DtlsKind kind = dtls_filter_check(datagram);
    if (kind == DTLS_DATA) {
        udp_link_receive(link, datagram, client->now);
        return;
    }
    const DtlsStep step = dtls_handshake(link->dtls, kind, datagram);
    if (step == DTLS_IGNORED) {
        return;
    }
    note_answer(client, attempt);
    if (step == DTLS_FAILED) {
        fail(client, attempt, DISCONNECT_LOST);
    } else if (dtls_is_established(link->dtls)) {
        udp_link_connect(link, client->now);
    } else {
        send_handshake(client, attempt);
    }
}

/* A released server reached at 127.0.1.1, Debian's own host name, replies from 127.0.0.1. */
static bool is_from_server(Address from, Address server)
{
    return from.port == server.port && (address_same_ip(from, server) ||
                                        (address_is_loopback(from) && address_is_loopback(server)));
}

static void handle_datagram(UdpClient *client, Attempt *attempt, const Datagram *datagram)
{
    UdpLink *link = &attempt->link;
    if (attempt->has_failed || !is_from_server(datagram->route.remote, link->route.remote)) {
        return;
    }
    if (!link->dtls) {
        if (udp_link_receive(link, datagram->bytes, client->now) && !attempt->was_answered) {
            note_answer(client, attempt);
        }
    } else if (dtls_filter_is_dtls(datagram->bytes)) {
        handle_dtls(client, attempt, datagram->bytes);
    } else {
        handle_status(client, attempt, datagram->bytes);
    }
}

/* A refusal counts only if no other address may yet answer. */
static void check_refusal(UdpClient *client, Attempt *attempt)
{
    attempt->is_unreachable |= attempt->socket.has_failed;
    bool is_refused = udp_socket_was_refused(&attempt->socket);
    for (const Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        is_refused &= it->peer != attempt->peer || it->is_unreachable;
    }
    if (is_refused) {
        client->endpoint.base.refused_at = client->now;
    }
}

static bool update_attempt(UdpClient *client, Attempt *attempt, NetEvent *event)
{
    UdpLink *link = &attempt->link;
    const bool is_due = client->now >= attempt->resend_at;
    if (is_due && attempt->has_failed) {
        *event = (NetEvent){NET_EVENT_DISCONNECTED, .disconnect_code = attempt->failure_code};
        udp_link_close(link);
        return true;
    }
    if (is_due && link->dtls) {
        send_handshake(client, attempt);
    }
    udp_link_update(link, client->now);
    check_refusal(client, attempt);
    return udp_link_poll(link, event);
}

static bool poll_attempt(UdpClient *client, Attempt *attempt, NetEvent *event)
{
    UdpLink *link = &attempt->link;
    while (!udp_link_poll(link, event)) {
        Datagram datagram;
        if (link->state == UDP_LINK_FREE) {
            return false;
        }
        if (!udp_endpoint_receive(&client->endpoint, &attempt->socket, &datagram)) {
            return update_attempt(client, attempt, event);
        }
        handle_datagram(client, attempt, &datagram);
    }
    return true;
}

static bool client_poll(Transport *transport, Seconds now, NetEvent *event)
{
    UdpClient *client = (UdpClient *)transport;
    client->now = now;
    if (client->lookup && lookup_poll(client->lookup, &client->addresses, &client->failure)) {
        lookup_destroy(client->lookup);
        client->lookup = NULL;
        transport->is_resolving = false;
    }
    if (client->last_peer_waits && !client->lookup) {
        start_attempts(client);
    }
    int closing = 0;
    for (Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        const PeerId peer = it->peer;
        const bool has_event = peer != NO_PEER && poll_attempt(client, it, event);
        if (peer != NO_PEER && it->link.state == UDP_LINK_FREE) {
            end_attempt(client, it);
        }
        if (has_event) {
            event->peer = peer;
            return true;
        }
        closing += it->link.state == UDP_LINK_CLOSING;
    }
    transport->disconnects_pending = closing;
    client->endpoint.reads = 0;
    return false;
}

static PeerId client_connect(Transport *transport, Seconds now)
{
    UdpClient *client = (UdpClient *)transport;
    client->now = now;
    client->last_peer = (client->last_peer + 1) % TRANSPORT_MAX_PEERS;
    client->last_peer_waits = true;
    return client->last_peer;
}

/* NULL before a connection's attempts have started, and after it has ended. */
static UdpLink *find_link(const Transport *transport, PeerId peer)
{
    UdpClient *client = (UdpClient *)transport;
    for (Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        if (it->peer == peer) {
            return &it->link;
        }
    }
    return NULL;
}

static void client_send(Transport *transport, PeerId peer, Delivery delivery, const uint8_t *bytes,
                        size_t size)
{
    UdpLink *link = find_link(transport, peer);
    if (link) {
        udp_link_send(link, delivery, (Bytes){bytes, size});
    }
}

static void client_flush(Transport *transport, Seconds now)
{
    UdpClient *client = (UdpClient *)transport;
    for (int i = 0; i < UDP_MAX_WATCHED; i++) {
        udp_link_flush(&client->attempts[i].link, now);
    }
}

/* The end of a lost connection is not repeated: through a relay, a released server that has
 * restarted would take it for the end of the next one. */
static void client_disconnect(Transport *transport, PeerId peer, uint32_t code)
{
    UdpClient *client = (UdpClient *)transport;
    client->last_peer_waits &= peer != client->last_peer;
    for (Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        if (it->peer != peer) {
            continue;
        }
        if (disconnect_is(code, DISCONNECT_LOST)) {
            udp_link_abandon(&it->link, code, client->now);
        } else {
            udp_link_disconnect(&it->link, code, client->now);
        }
        if (it->link.state == UDP_LINK_FREE) {
            end_attempt(client, it);
        }
    }
}

static PeerStatus client_status(const Transport *transport, PeerId peer)
{
    const UdpLink *link = find_link(transport, peer);
    return link ? udp_link_status(link) : (PeerStatus){0};
}

static void client_destroy(Transport *transport)
{
    UdpClient *client = (UdpClient *)transport;
    for (int i = 0; i < UDP_MAX_WATCHED; i++) {
        udp_link_free(&client->attempts[i].link);
        udp_socket_close(&client->attempts[i].socket);
    }
    lookup_destroy(client->lookup);
    udp_endpoint_free(&client->endpoint);
    free(client);
}

static const TransportOps ops = {client_connect,    client_poll,   client_send,   client_flush,
                                 client_disconnect, client_status, client_destroy};

Transport *udp_transport_dial(const UdpClientDef *def, Error *error)
{
    UdpClient *client = NEW(UdpClient, 1);
    Transport *transport = &client->endpoint.base;
    for (Attempt *it = client->attempts; it < client->attempts + UDP_MAX_WATCHED; it++) {
        *it = (Attempt){.peer = NO_PEER,
                        .socket.descriptor = -1,
                        .link = {.endpoint = &client->endpoint, .socket = &it->socket}};
    }
    if (!udp_endpoint_init(&client->endpoint, &ops, error)) {
        client_destroy(transport);
        return NULL;
    }
    client->is_plain = def->is_plain;
    client->addresses = def->addresses;
    client->lookup = def->addresses.count == 0 ? lookup_start(&def->server) : NULL;
    transport->is_resolving = client->lookup != NULL;
    transport->pinned_key = def->server.key;
    return transport;
}

Transport *udp_transport_client(Address server, Error *error)
{
    return udp_transport_dial(
        &(UdpClientDef){.server = invite_from_address(server, (Fingerprint){""})}, error);
}
