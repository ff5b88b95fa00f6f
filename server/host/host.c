#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "host/control.h"
#include "host/handshake.h"
#include "replication/client_sync.h"

enum {
    MAX_EVENTS_AT_ONCE = 4096, /* so that a flood cannot hold up the tick */
    MAX_MESSAGES_A_PACKET = 8,
    PACKETS_PER_SECOND = 4 * TICK_RATE,
    PACKET_BURST = 20 * TICK_RATE,
    RESULT_TICKS = 8 * TICK_RATE,
};

void host_take_settings(Host *host, const HostSettings *settings)
{
    host->settings = *settings;
    host->settings.name = host->settings.password = host->settings.motd = NULL;
    utf8_copy_plain(host->name, sizeof host->name, settings->name);
    utf8_copy_plain(host->motd, sizeof host->motd, settings->motd ? settings->motd : "");
    auth_guard_set_password(&host->auth_guard, settings->password);
}

Host *host_create(Game *game, Transport *transport, const HostSettings *settings)
{
    Host *host = NEW(Host, 1);
    host->game = game;
    host->transport = transport;
    host_take_settings(host, settings);
    reliable_state_set_level(&host->reliable, game);
    return host;
}

void host_destroy(Host *host)
{
    if (host) {
        host_close(host, 0);
        reliable_state_free(&host->reliable);
        free(host);
    }
}

static void take_input(Host *host, Client *client, const InputMessage *input)
{
    input_buffer_put(&client->input_buffer, input);
    if (client->has_input && message_sequence_lead(input->sequence, client->input.sequence) < 0) {
        return;
    }
    client->has_input = true;
    client->input = *input;
    snapshot_builder_acknowledge(&client->builder, input, host->game->tick);
    rate_control_note_received(&client->budget, input->received);
}

static void take_chat(Host *host, Client *client, char *text, Seconds now)
{
    text = text_trim(text);
    if (*text && token_bucket_take(&client->chat, now, 0.5, 5)) {
        reliable_state_add_chat(&host->reliable, client->slot->name, text);
        log_info("\"%s\" says: %s", client->slot->name, text);
    }
}

static void take_packet(Host *host, const NetEvent *event, Seconds now)
{
    Client *client = host->clients[event->peer];
    if (!token_bucket_take(&client->packets, now, PACKETS_PER_SECOND, PACKET_BURST)) {
        return;
    }
    client->heard_at = now;
    Wire packet = wire_reader((Bytes){event->bytes, event->size});
    Message message;
    for (int count = 0; count < MAX_MESSAGES_A_PACKET && message_read(&packet, &message); count++) {
        if (!client->slot) {
            handshake_receive(host, client, &message, now);
            return;
        }
        if (message.kind == MESSAGE_INPUT) {
            take_input(host, client, &message.input);
        } else if (message.kind == MESSAGE_SAY) {
            take_chat(host, client, message.chat.text, now);
        }
    }
    if (packet.failed) {
        handshake_drop(host, client, DISCONNECT_MALFORMED, now);
    }
}

void host_receive(Host *host, Seconds now)
{
    NetEvent event;
    for (int i = 0; i < MAX_EVENTS_AT_ONCE && transport_poll(host->transport, now, &event); i++) {
        if (event.kind == NET_EVENT_CONNECTED) {
            handshake_accept(host, event.peer, now);
        } else if (event.kind == NET_EVENT_PACKET) {
            take_packet(host, &event, now);
        } else {
            handshake_disconnected(host, host->clients[event.peer], event.disconnect_code, now);
        }
    }
    handshake_update(host, now);
    transport_flush(host->transport, now);
}

bool host_is_empty(const Host *host)
{
    for (const PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken) {
            return false;
        }
    }
    return game_bot_count(host->game) == 0;
}

static void apply_inputs(Host *host)
{
    for (const PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken && slot->peer != NO_PEER && slot->excavator_id >= 0) {
            Client *client = host->clients[slot->peer];
            ExcavatorEntity *entity = &host->game->entities.excavators[slot->excavator_id];
            entity->controls = input_buffer_take(&client->input_buffer);
            entity->has_pointer = client->input.has_pointer;
            entity->pointer = client->input.pointer;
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
                 game->flock->def.capacity);
    } else if (!was_running && game->tick >= host->next_round) {
        host->next_round = 0;
        game_next_round(game);
    }
}

void host_update_reliable_state(Host *host)
{
    const char *names[EXCAVATOR_MAX] = {0};
    for (const PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken && slot->excavator_id >= 0) {
            names[slot->excavator_id] = slot->name;
        }
    }
    reliable_state_update(&host->reliable, host->game, names, host->next_round);
}

void host_tick(Host *host, Seconds now)
{
    apply_inputs(host);
    advance_game(host);
    host_update_reliable_state(host);
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->clients[peer] && host->clients[peer]->slot) {
            client_sync_send(host, host->clients[peer], now);
        }
    }
    transport_flush(host->transport, now);
}

void host_close(Host *host, Seconds now)
{
    host->is_closing = true;
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->clients[peer]) {
            handshake_drop(host, host->clients[peer], DISCONNECT_SHUTDOWN, now);
        }
    }
}
