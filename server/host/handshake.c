#include "host/handshake.h"

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "host/control.h"

enum { MAX_PENDING = 100, PENDING_PER_ADDRESS = 8 };

static const Seconds longest_hello = 20;
static const Seconds longest_silence = 6;
static const Seconds slot_kept_for = 80;

/* Strangers can cause these lines, so they are rationed. Players on loopback are not strangers. */
static bool may_log(Host *host, const Client *client, Seconds now)
{
    return (client->slot && address_is_loopback(client->address)) ||
           token_bucket_take(&host->log_lines, now, 2, 40);
}

static void vacate(Host *host, PlayerSlot *slot)
{
    if (slot->excavator_id >= 0) {
        game_leave(host->game, slot->excavator_id);
    }
    *slot = (PlayerSlot){0};
}

static void set_driver(Host *host, const PlayerSlot *slot, DriverKind driver)
{
    if (slot->excavator_id >= 0) {
        ExcavatorEntity *entity = &host->game->entities.excavators[slot->excavator_id];
        entity->driver = driver;
        entity->controls = (Controls){0};
        entity->has_pointer = false;
    }
}

static void log_departure(Host *host, const Client *client, DisconnectReason reason, Seconds now)
{
    bool is_game_state =
        client->slot ? reason != DISCONNECT_SHUTDOWN : reason > DISCONNECT_SHUTDOWN;
    if (!is_game_state || !may_log(host, client, now)) {
        return;
    }
    Error why;
    disconnect_describe(disconnect_encode(reason), &why);
    if (reason == DISCONNECT_VERSION) {
        error_format(&why, "it speaks protocol version %d, not %d", client->hello.version,
                     PROTOCOL_VERSION);
    }
    if (!client->slot) {
        log_warning("refused %s: %s", address_format(client->address).text, why.text);
    } else if (reason == DISCONNECT_LEAVING) {
        log_info("\"%s\" left", client->slot->name);
    } else {
        log_warning("\"%s\" was cut off: %s", client->slot->name, why.text);
    }
}

static void forget(Host *host, Client *client, DisconnectReason reason, Seconds now)
{
    log_departure(host, client, reason, now);
    PlayerSlot *slot = client->slot;
    if (slot && reason == DISCONNECT_LOST) {
        slot->peer = NO_PEER;
        slot->away_since = now;
        set_driver(host, slot, DRIVER_AWAY);
    } else if (slot) {
        vacate(host, slot);
    }
    host->clients[client->peer] = NULL;
    snapshot_builder_free(&client->builder);
    free(client);
}

void handshake_drop(Host *host, Client *client, DisconnectReason reason, Seconds now)
{
    transport_disconnect(host->transport, client->peer, disconnect_encode(reason));
    forget(host, client, reason, now);
}

void handshake_evict(Host *host, PlayerSlot *slot, DisconnectReason reason, Seconds now)
{
    if (slot->peer != NO_PEER) {
        handshake_drop(host, host->clients[slot->peer], reason, now);
    } else {
        vacate(host, slot);
    }
}

bool handshake_is_banned(const Host *host, Address address)
{
    return host->settings.bans && bans_cover(host->settings.bans, address);
}

void handshake_disconnected(Host *host, Client *client, uint32_t disconnect_code, Seconds now)
{
    forget(host, client,
           disconnect_is(disconnect_code, DISCONNECT_LOST) ? DISCONNECT_LOST : DISCONNECT_LEAVING,
           now);
}

/* The oldest of those who have not finished joining gives way, so they cannot fill the door. */
static void limit_pending(Host *host, const Address *only_from, int limit, Seconds now)
{
    Client *oldest = NULL;
    int count = 0;
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        Client *client = host->clients[peer];
        if (client && !client->slot && (!only_from || client->address.host == only_from->host)) {
            count++;
            oldest = !oldest || client->connected_at < oldest->connected_at ? client : oldest;
        }
    }
    if (oldest && count >= limit) {
        handshake_drop(host, oldest, DISCONNECT_LOST, now);
    }
}

void handshake_accept(Host *host, PeerId peer, Seconds now)
{
    const Address address = transport_status(host->transport, peer).address;
    if (!address_is_loopback(address)) {
        limit_pending(host, &address, max_int(PENDING_PER_ADDRESS, host->settings.max_per_address),
                      now);
    }
    limit_pending(host, NULL, MAX_PENDING, now);

    Client *client = host->clients[peer] = NEW(Client, 1);
    client->peer = peer;
    client->address = address;
    client->connected_at = client->heard_at = now;
    if (host->is_closing) {
        handshake_drop(host, client, DISCONNECT_SHUTDOWN, now);
    }
}

static void send_now(Host *host, const Client *client, const Message *message)
{
    uint8_t bytes[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(bytes, sizeof bytes);
    message_write(&packet, message);
    transport_send(host->transport, client->peer, DELIVERY_RELIABLE, bytes, packet.at);
}

static PlayerSlot *find_own_slot(Host *host, const uint8_t token[TOKEN_SIZE])
{
    for (PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken && auth_equal(slot->token, token, TOKEN_SIZE)) {
            return slot;
        }
    }
    return NULL;
}

/* Of the seats kept for players who are away, the one kept longest; or NULL. */
static PlayerSlot *find_kept_slot(Host *host, const Address *only_from)
{
    PlayerSlot *oldest = NULL;
    for (PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken && slot->peer == NO_PEER &&
            (!only_from || slot->address.host == only_from->host) &&
            (!oldest || slot->away_since < oldest->away_since)) {
            oldest = slot;
        }
    }
    return oldest;
}

/* A kept seat goes to a newcomer only when the server, or that address's share of it, is full. */
static PlayerSlot *find_new_slot(Host *host, Address address)
{
    PlayerSlot *empty = NULL;
    int taken = 0;
    int held = 0;
    for (PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        empty = empty || slot->is_taken ? empty : slot;
        taken += slot->is_taken;
        held += slot->is_taken && slot->address.host == address.host;
    }
    PlayerSlot *own = find_kept_slot(host, &address);
    if (own && !address_is_loopback(address) && held >= host->settings.max_per_address) {
        return own;
    }
    if (taken < host->settings.max_players) {
        return empty;
    }
    return own ? own : find_kept_slot(host, NULL);
}

static bool address_is_crowded(const Host *host, Address address)
{
    int count = 0;
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        const Client *client = host->clients[peer];
        count += client && client->slot && client->address.host == address.host;
    }
    return !address_is_loopback(address) && count >= host->settings.max_per_address;
}

static void take_new_slot(Host *host, PlayerSlot *slot, Hello *hello)
{
    if (slot->is_taken) {
        vacate(host, slot);
    }
    *slot =
        (PlayerSlot){.is_taken = true,
                     .peer = NO_PEER,
                     .excavator_id = hello->spectates ? -1 : game_join(host->game, DRIVER_PLAYER)};
    auth_random(slot->token, sizeof slot->token);
    utf8_copy_plain(slot->name, sizeof slot->name, text_trim(hello->name));
    if (!*slot->name) {
        snprintf(slot->name, sizeof slot->name, "Player %d", (int)(slot - host->slots) + 1);
    }
}

static void welcome(Host *host, Client *client, PlayerSlot *slot)
{
    slot->peer = client->peer;
    slot->address = client->address;
    set_driver(host, slot, DRIVER_PLAYER);
    client->slot = slot;
    client->state = CLIENT_JOINED;
    client->budget = rate_control_make(host->settings.rate_kbit);
    reliable_state_new_cursor(&host->reliable, &client->cursor);

    Message message = {MESSAGE_WELCOME,
                       .welcome = {.drives = slot->excavator_id >= 0,
                                   .excavator = (uint8_t)max_int(slot->excavator_id, 0)}};
    memcpy(message.welcome.token, slot->token, TOKEN_SIZE);
    memcpy(message.welcome.server_name, host->name, sizeof host->name);
    send_now(host, client, &message);
}

static void admit(Host *host, Client *client, Seconds now)
{
    client->state = CLIENT_AUTHENTICATED;
    if (!auth_guard_may_join(&host->auth_guard, client->address, host->settings.max_per_address,
                             now)) {
        return;
    }
    if (handshake_is_banned(host, client->address)) {
        handshake_drop(host, client, DISCONNECT_BANNED, now);
        return;
    }
    PlayerSlot *slot = find_own_slot(host, client->hello.token);
    const bool is_back = slot != NULL;
    if (is_back && slot->peer != NO_PEER) {
        Client *old = host->clients[slot->peer];
        old->slot = NULL;
        transport_disconnect(host->transport, old->peer, disconnect_encode(DISCONNECT_REPLACED));
        forget(host, old, DISCONNECT_LOST, now);
    } else if (!is_back) {
        slot = find_new_slot(host, client->address);
        if (!slot || address_is_crowded(host, client->address)) {
            handshake_drop(host, client, slot ? DISCONNECT_ADDRESS_LIMIT : DISCONNECT_FULL, now);
            return;
        }
        take_new_slot(host, slot, &client->hello);
    }
    client->heard_at = now;
    welcome(host, client, slot);
    if (*host->motd && !is_back) {
        Message motd = {.kind = MESSAGE_CHAT};
        memcpy(motd.chat.text, host->motd, sizeof host->motd);
        send_now(host, client, &motd);
    }
    if (may_log(host, client, now)) {
        log_info("\"%s\" %s from %s", slot->name, is_back ? "rejoined" : "joined",
                 address_format(client->address).text);
    }
}

static void judge_password(Host *host, Client *client, Seconds now)
{
    AuthResult verdict = auth_guard_check(&host->auth_guard, client->address, &client->challenge,
                                          client->proof, now);
    if (verdict == AUTH_RIGHT) {
        admit(host, client, now);
    } else if (verdict == AUTH_WRONG) {
        handshake_drop(host, client, DISCONNECT_WRONG_PASSWORD, now);
    }
}

static void greet(Host *host, Client *client, const Hello *hello, Seconds now)
{
    client->hello = *hello;
    if (hello->version != PROTOCOL_VERSION) {
        handshake_drop(host, client, DISCONNECT_VERSION, now);
    } else if (host->auth_guard.is_set && !handshake_is_banned(host, client->address)) {
        client->state = CLIENT_CHALLENGED;
        client->challenge = auth_guard_challenge(&host->auth_guard);
        send_now(host, client, &(Message){MESSAGE_CHALLENGE, .challenge = client->challenge});
    } else {
        admit(host, client, now);
    }
}

void handshake_receive(Host *host, Client *client, const Message *message, Seconds now)
{
    if (message->kind == MESSAGE_HELLO && client->state == CLIENT_CONNECTED) {
        greet(host, client, &message->hello, now);
    } else if (message->kind == MESSAGE_PROOF && client->state == CLIENT_CHALLENGED) {
        client->state = CLIENT_ANSWERED;
        memcpy(client->proof, message->proof, PROOF_SIZE);
        judge_password(host, client, now);
    } else {
        handshake_drop(host, client, DISCONNECT_MALFORMED, now);
    }
}

void handshake_update(Host *host, Seconds now)
{
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        Client *client = host->clients[peer];
        if (!client) {
            continue;
        }
        /* Until its first input, a guest waits on reliable packets, which a bad link delays. */
        Seconds since = client->slot ? client->heard_at : client->connected_at;
        if (now - since > (client->has_input ? longest_silence : longest_hello)) {
            handshake_drop(host, client, DISCONNECT_LOST, now);
        } else if (client->state == CLIENT_ANSWERED) {
            judge_password(host, client, now);
        } else if (client->state == CLIENT_AUTHENTICATED) {
            admit(host, client, now);
        }
    }
    for (PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken && slot->peer == NO_PEER && now - slot->away_since > slot_kept_for) {
            log_info("\"%s\" did not come back", slot->name);
            vacate(host, slot);
        }
    }
}
