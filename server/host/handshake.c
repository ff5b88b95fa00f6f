#include "host/handshake.h"

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "host/control.h"

enum { MOST_UNSEATED = 100, UNSEATED_PER_ADDRESS = 8 };

static const Seconds longest_hello = 20;
static const Seconds longest_silence = 6;
static const Seconds seat_kept_for = 80;

/* Strangers can cause these lines, so they are rationed. Players on loopback are not strangers. */
static bool may_log(Host *host, const Guest *guest, Seconds now)
{
    return (guest->seat && address_is_loopback(guest->address)) ||
           allowance_take(&host->log_lines, now, 2, 40);
}

static void vacate(Host *host, Seat *seat)
{
    if (seat->machine >= 0) {
        game_leave(host->game, seat->machine);
    }
    *seat = (Seat){0};
}

static void set_driver(Host *host, const Seat *seat, Driver driver)
{
    if (seat->machine >= 0) {
        Machine *machine = &host->game->fleet.machines[seat->machine];
        machine->driver = driver;
        machine->controls = (Controls){0};
        machine->has_pointer = false;
    }
}

static void log_departure(Host *host, const Guest *guest, Goodbye reason, Seconds now)
{
    bool is_news = guest->seat ? reason != GOODBYE_SHUTDOWN : reason > GOODBYE_SHUTDOWN;
    if (!is_news || !may_log(host, guest, now)) {
        return;
    }
    Error why;
    goodbye_explain(goodbye_word(reason), &why);
    if (reason == GOODBYE_VERSION) {
        error_format(&why, "it speaks protocol version %d, not %d", guest->hello.version,
                     PROTOCOL_VERSION);
    }
    if (!guest->seat) {
        log_warning("refused %s: %s", address_format(guest->address).text, why.text);
    } else if (reason == GOODBYE_LEAVING) {
        log_info("\"%s\" left", guest->seat->name);
    } else {
        log_warning("\"%s\" was cut off: %s", guest->seat->name, why.text);
    }
}

static void forget(Host *host, Guest *guest, Goodbye reason, Seconds now)
{
    log_departure(host, guest, reason, now);
    Seat *seat = guest->seat;
    if (seat && reason == GOODBYE_LOST) {
        seat->peer = NO_PEER;
        seat->away_since = now;
        set_driver(host, seat, DRIVER_AWAY);
    } else if (seat) {
        vacate(host, seat);
    }
    host->guests[guest->peer] = NULL;
    feed_free(&guest->feed);
    free(guest);
}

void door_dismiss(Host *host, Guest *guest, Goodbye reason, Seconds now)
{
    transport_hang_up(host->transport, guest->peer, goodbye_word(reason));
    forget(host, guest, reason, now);
}

void door_evict(Host *host, Seat *seat, Goodbye reason, Seconds now)
{
    if (seat->peer != NO_PEER) {
        door_dismiss(host, host->guests[seat->peer], reason, now);
    } else {
        vacate(host, seat);
    }
}

bool door_is_barred(const Host *host, Address address)
{
    return host->settings.bans && bans_cover(host->settings.bans, address);
}

void door_departed(Host *host, Guest *guest, uint32_t goodbye, Seconds now)
{
    forget(host, guest, goodbye_is(goodbye, GOODBYE_LOST) ? GOODBYE_LOST : GOODBYE_LEAVING, now);
}

/* The oldest of those who have not finished joining gives way, so they cannot fill the door. */
static void limit_unseated(Host *host, const Address *only_from, int limit, Seconds now)
{
    Guest *oldest = NULL;
    int count = 0;
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        Guest *guest = host->guests[peer];
        if (guest && !guest->seat && (!only_from || guest->address.host == only_from->host)) {
            count++;
            oldest = !oldest || guest->connected_at < oldest->connected_at ? guest : oldest;
        }
    }
    if (oldest && count >= limit) {
        door_dismiss(host, oldest, GOODBYE_LOST, now);
    }
}

void door_connected(Host *host, Peer peer, Seconds now)
{
    const Address address = transport_status(host->transport, peer).address;
    if (!address_is_loopback(address)) {
        limit_unseated(host, &address,
                       max_int(UNSEATED_PER_ADDRESS, host->settings.max_per_address), now);
    }
    limit_unseated(host, NULL, MOST_UNSEATED, now);

    Guest *guest = host->guests[peer] = NEW(Guest, 1);
    guest->peer = peer;
    guest->address = address;
    guest->connected_at = guest->heard_at = now;
    if (host->is_closing) {
        door_dismiss(host, guest, GOODBYE_SHUTDOWN, now);
    }
}

static void send_now(Host *host, const Guest *guest, const Message *message)
{
    uint8_t bytes[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(bytes, sizeof bytes);
    message_write(&packet, message);
    transport_send(host->transport, guest->peer, DELIVERY_RELIABLE, bytes, packet.at);
}

static Seat *find_own_seat(Host *host, const uint8_t token[TOKEN_SIZE])
{
    for (Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken && password_same(seat->token, token, TOKEN_SIZE)) {
            return seat;
        }
    }
    return NULL;
}

/* Of the seats kept for players who are away, the one kept longest; or NULL. */
static Seat *find_kept_seat(Host *host, const Address *only_from)
{
    Seat *oldest = NULL;
    for (Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken && seat->peer == NO_PEER &&
            (!only_from || seat->address.host == only_from->host) &&
            (!oldest || seat->away_since < oldest->away_since)) {
            oldest = seat;
        }
    }
    return oldest;
}

/* A kept seat goes to a newcomer only when the server, or that address's share of it, is full. */
static Seat *find_new_seat(Host *host, Address address)
{
    Seat *empty = NULL;
    int taken = 0;
    int held = 0;
    for (Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        empty = empty || seat->is_taken ? empty : seat;
        taken += seat->is_taken;
        held += seat->is_taken && seat->address.host == address.host;
    }
    Seat *own = find_kept_seat(host, &address);
    if (own && !address_is_loopback(address) && held >= host->settings.max_per_address) {
        return own;
    }
    if (taken < host->settings.max_players) {
        return empty;
    }
    return own ? own : find_kept_seat(host, NULL);
}

static bool address_is_crowded(const Host *host, Address address)
{
    int count = 0;
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        const Guest *guest = host->guests[peer];
        count += guest && guest->seat && guest->address.host == address.host;
    }
    return !address_is_loopback(address) && count >= host->settings.max_per_address;
}

static void take_new_seat(Host *host, Seat *seat, Hello *hello)
{
    if (seat->is_taken) {
        vacate(host, seat);
    }
    *seat = (Seat){.is_taken = true,
                   .peer = NO_PEER,
                   .machine = hello->spectates ? -1 : game_join(host->game, DRIVER_PLAYER)};
    password_random(seat->token, sizeof seat->token);
    text_copy_plain(seat->name, sizeof seat->name, text_trim(hello->name));
    if (!*seat->name) {
        snprintf(seat->name, sizeof seat->name, "Player %d", (int)(seat - host->seats) + 1);
    }
}

static void welcome(Host *host, Guest *guest, Seat *seat)
{
    seat->peer = guest->peer;
    seat->address = guest->address;
    set_driver(host, seat, DRIVER_PLAYER);
    guest->seat = seat;
    guest->stage = STAGE_SEATED;
    guest->budget = budget_make(host->settings.rate_kbit);
    bulletin_open(&host->bulletin, &guest->bookmark);

    Message message = {
        MESSAGE_WELCOME,
        .welcome = {.drives = seat->machine >= 0, .excavator = (uint8_t)max_int(seat->machine, 0)}};
    memcpy(message.welcome.token, seat->token, TOKEN_SIZE);
    memcpy(message.welcome.server_name, host->name, sizeof host->name);
    send_now(host, guest, &message);
}

static void admit(Host *host, Guest *guest, Seconds now)
{
    guest->stage = STAGE_CLEARED;
    if (!lock_lets_through(&host->lock, guest->address, host->settings.max_per_address, now)) {
        return;
    }
    if (door_is_barred(host, guest->address)) {
        door_dismiss(host, guest, GOODBYE_BANNED, now);
        return;
    }
    Seat *seat = find_own_seat(host, guest->hello.token);
    const bool is_back = seat != NULL;
    if (is_back && seat->peer != NO_PEER) {
        Guest *old = host->guests[seat->peer];
        old->seat = NULL;
        transport_hang_up(host->transport, old->peer, goodbye_word(GOODBYE_REPLACED));
        forget(host, old, GOODBYE_LOST, now);
    } else if (!is_back) {
        seat = find_new_seat(host, guest->address);
        if (!seat || address_is_crowded(host, guest->address)) {
            door_dismiss(host, guest, seat ? GOODBYE_CROWDED_ADDRESS : GOODBYE_FULL, now);
            return;
        }
        take_new_seat(host, seat, &guest->hello);
    }
    guest->heard_at = now;
    welcome(host, guest, seat);
    if (*host->motd && !is_back) {
        Message motd = {.kind = MESSAGE_CHAT};
        memcpy(motd.chat.text, host->motd, sizeof host->motd);
        send_now(host, guest, &motd);
    }
    if (may_log(host, guest, now)) {
        log_info("\"%s\" %s from %s", seat->name, is_back ? "rejoined" : "joined",
                 address_format(guest->address).text);
    }
}

static void judge_password(Host *host, Guest *guest, Seconds now)
{
    Verdict verdict = lock_judge(&host->lock, guest->address, &guest->challenge, guest->proof, now);
    if (verdict == VERDICT_RIGHT) {
        admit(host, guest, now);
    } else if (verdict == VERDICT_WRONG) {
        door_dismiss(host, guest, GOODBYE_WRONG_PASSWORD, now);
    }
}

static void greet(Host *host, Guest *guest, const Hello *hello, Seconds now)
{
    guest->hello = *hello;
    if (hello->version != PROTOCOL_VERSION) {
        door_dismiss(host, guest, GOODBYE_VERSION, now);
    } else if (host->lock.is_set && !door_is_barred(host, guest->address)) {
        guest->stage = STAGE_CHALLENGED;
        guest->challenge = lock_challenge(&host->lock);
        send_now(host, guest, &(Message){MESSAGE_CHALLENGE, .challenge = guest->challenge});
    } else {
        admit(host, guest, now);
    }
}

void door_knock(Host *host, Guest *guest, const Message *message, Seconds now)
{
    if (message->kind == MESSAGE_HELLO && guest->stage == STAGE_CONNECTED) {
        greet(host, guest, &message->hello, now);
    } else if (message->kind == MESSAGE_PROOF && guest->stage == STAGE_CHALLENGED) {
        guest->stage = STAGE_ANSWERED;
        memcpy(guest->proof, message->proof, PROOF_SIZE);
        judge_password(host, guest, now);
    } else {
        door_dismiss(host, guest, GOODBYE_MALFORMED, now);
    }
}

void door_sweep(Host *host, Seconds now)
{
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        Guest *guest = host->guests[peer];
        if (!guest) {
            continue;
        }
        /* Until its first input, a guest waits on reliable packets, which a bad link delays. */
        Seconds since = guest->seat ? guest->heard_at : guest->connected_at;
        if (now - since > (guest->has_input ? longest_silence : longest_hello)) {
            door_dismiss(host, guest, GOODBYE_LOST, now);
        } else if (guest->stage == STAGE_ANSWERED) {
            judge_password(host, guest, now);
        } else if (guest->stage == STAGE_CLEARED) {
            admit(host, guest, now);
        }
    }
    for (Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken && seat->peer == NO_PEER && now - seat->away_since > seat_kept_for) {
            log_info("\"%s\" did not come back", seat->name);
            vacate(host, seat);
        }
    }
}
