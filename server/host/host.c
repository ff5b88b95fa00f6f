#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "host/control.h"
#include "host/handshake.h"
#include "replication/client_sync.h"

enum {
    MOST_EVENTS_AT_ONCE = 4096, /* so that a flood cannot hold up the tick */
    MOST_MESSAGES_A_PACKET = 8,
    PACKETS_A_SECOND = 4 * TICK_RATE,
    PACKET_BURST = 20 * TICK_RATE,
    RESULT_TICKS = 8 * TICK_RATE,
};

void host_take_settings(Host *host, const HostSettings *settings)
{
    host->settings = *settings;
    host->settings.name = host->settings.password = host->settings.motd = NULL;
    text_copy_plain(host->name, sizeof host->name, settings->name);
    text_copy_plain(host->motd, sizeof host->motd, settings->motd ? settings->motd : "");
    lock_set(&host->lock, settings->password);
}

Host *host_create(Game *game, Transport *transport, const HostSettings *settings)
{
    Host *host = NEW(Host, 1);
    host->game = game;
    host->transport = transport;
    host_take_settings(host, settings);
    bulletin_post_setting(&host->bulletin, game);
    return host;
}

void host_destroy(Host *host)
{
    if (host) {
        host_close(host, 0);
        bulletin_free(&host->bulletin);
        free(host);
    }
}

static void take_input(Host *host, Guest *guest, const Input *input)
{
    inbox_put(&guest->inbox, input);
    if (guest->has_input && message_sequence_lead(input->sequence, guest->input.sequence) < 0) {
        return;
    }
    guest->has_input = true;
    guest->input = *input;
    feed_acknowledge(&guest->feed, input, host->game->tick);
    budget_note_received(&guest->budget, input->received);
}

static void take_chat(Host *host, Guest *guest, char *text, Seconds now)
{
    text = text_trim(text);
    if (*text && allowance_take(&guest->chat, now, 0.5, 5)) {
        bulletin_post_chat(&host->bulletin, guest->seat->name, text);
        log_info("\"%s\" says: %s", guest->seat->name, text);
    }
}

static void take_packet(Host *host, const Event *event, Seconds now)
{
    Guest *guest = host->guests[event->peer];
    if (!allowance_take(&guest->packets, now, PACKETS_A_SECOND, PACKET_BURST)) {
        return;
    }
    guest->heard_at = now;
    Wire packet = wire_reader((Bytes){event->bytes, event->size});
    Message message;
    for (int count = 0; count < MOST_MESSAGES_A_PACKET && message_read(&packet, &message);
         count++) {
        if (!guest->seat) {
            door_knock(host, guest, &message, now);
            return;
        }
        if (message.kind == MESSAGE_INPUT) {
            take_input(host, guest, &message.input);
        } else if (message.kind == MESSAGE_SAY) {
            take_chat(host, guest, message.chat.text, now);
        }
    }
    if (packet.failed) {
        door_dismiss(host, guest, GOODBYE_MALFORMED, now);
    }
}

void host_receive(Host *host, Seconds now)
{
    Event event;
    for (int i = 0; i < MOST_EVENTS_AT_ONCE && transport_poll(host->transport, now, &event); i++) {
        if (event.kind == EVENT_CONNECTED) {
            door_connected(host, event.peer, now);
        } else if (event.kind == EVENT_PACKET) {
            take_packet(host, &event, now);
        } else {
            door_departed(host, host->guests[event.peer], event.goodbye, now);
        }
    }
    door_sweep(host, now);
    transport_flush(host->transport, now);
}

bool host_is_empty(const Host *host)
{
    for (const Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken) {
            return false;
        }
    }
    return game_bot_count(host->game) == 0;
}

static void apply_inputs(Host *host)
{
    for (const Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken && seat->peer != NO_PEER && seat->machine >= 0) {
            Guest *guest = host->guests[seat->peer];
            Machine *machine = &host->game->fleet.machines[seat->machine];
            machine->controls = inbox_take(&guest->inbox);
            machine->has_pointer = guest->input.has_pointer;
            machine->pointer = guest->input.pointer;
        }
    }
}

/* Steps the round, or after its result has been shown for a while, starts the next. */
static void advance_game(Host *host)
{
    Game *game = host->game;
    const bool was_running = game->round.outcome == OUTCOME_RUNNING;
    game_step(game);
    if (was_running && game->round.outcome != OUTCOME_RUNNING) {
        host->next_round = game->tick + RESULT_TICKS;
        log_info("round %d ended after %.1f s with %d of %d sheep home", game->round.number + 1,
                 (double)(game->tick - game->round.start) / TICK_RATE, game_sheep_home(game),
                 game->flock_def.capacity);
    } else if (!was_running && game->tick >= host->next_round) {
        host->next_round = 0;
        game_next_round(game);
    }
}

void host_post_news(Host *host)
{
    const char *names[EXCAVATOR_MAX] = {0};
    for (const Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken && seat->machine >= 0) {
            names[seat->machine] = seat->name;
        }
    }
    bulletin_post_state(&host->bulletin, host->game, names, host->next_round);
}

void host_tick(Host *host, Seconds now)
{
    apply_inputs(host);
    advance_game(host);
    host_post_news(host);
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->guests[peer] && host->guests[peer]->seat) {
            outbox_send(host, host->guests[peer], now);
        }
    }
    transport_flush(host->transport, now);
}

void host_close(Host *host, Seconds now)
{
    host->is_closing = true;
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->guests[peer]) {
            door_dismiss(host, host->guests[peer], GOODBYE_SHUTDOWN, now);
        }
    }
}
