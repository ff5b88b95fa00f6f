#include "host/host.h"

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "host/handshake.h"
#include "host/seats.h"

enum {
    MAX_EVENTS = 4096, /* per host_receive, so that a flood cannot delay the tick */
    MAX_MESSAGES_PER_PACKET = 8,
    COMMANDS_PER_SECOND = 2 * TICK_RATE, /* a slider sends one a tick */
    COMMAND_BURST = 4 * TICK_RATE,       /* the longest link takes 63 */
    PACKETS_PER_SECOND = 4 * TICK_RATE,
    PACKET_BURST = 20 * TICK_RATE,
};

struct Host {
    HostSettings settings; /* its strings point to the copies below */
    char name[PLAYER_NAME_SIZE], motd[CHAT_SIZE];
    CommandHandler handler;
    ClientTable table;
    Handshake handshake;
    ReliableState reliable;
    DensityBuilder density;
    RosterEntry roster[ROSTER_MAX];
};

static const PlayerSlot *slots_end(const Host *host)
{
    return host->table.slots + host->table.slot_end;
}

Host *host_create(Game *game, Transport *transport, const HostSettings *settings,
                  CommandHandler handler)
{
    Host *host = NEW(Host, 1);
    host->handler = handler;
    host->table.game = game;
    host->table.transport = transport;
    host->handshake = (Handshake){.table = &host->table, .settings = &host->settings};
    host->table.reliable = &host->reliable;
    host->table.room.max_bots = WORLD_MAX_BOTS;
    host_configure(host, settings, 0);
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

void host_configure(Host *host, const HostSettings *settings, Seconds now)
{
    utf8_copy_plain(host->name, sizeof host->name, settings->name);
    utf8_copy_plain(host->motd, sizeof host->motd, settings->motd ? settings->motd : "");
    auth_guard_set_password(&host->handshake.guard, settings->password);
    host->settings = *settings;
    host->settings.name = host->name;
    host->settings.motd = host->motd;
    host->settings.password = NULL;
    for (PeerId peer = 0; peer < host->table.peer_end; peer++) {
        if (host->table.clients[peer]) {
            bandwidth_set_rate(&host->table.clients[peer]->sync.rate, settings->rate_kbit);
        }
    }
    host_enforce_bans(host, now);
}

static void handle_chat(Host *host, Client *client, char *text, Seconds now)
{
    text = text_trim(text);
    if (!*text) {
        return;
    }
    if (token_bucket_take(&client->chat, now, CHAT_LINES_PER_SECOND, CHAT_BURST)) {
        reliable_state_add_chat(&host->reliable, client->slot->name, text);
        log_info("%s says: %s", log_quote(client->slot->name).text, text);
    } else if (token_bucket_take(&client->refusals, now, CHAT_LINES_PER_SECOND, CHAT_BURST)) {
        char notice[2 * CHAT_SIZE];
        snprintf(notice, sizeof notice, "Too fast, so not sent: %s", text);
        client_table_tell(&host->table, client, notice);
    }
}

static void send_reply(Host *host, const Client *client, RoomCommandKind kind, bool is_done,
                       const Error *reply)
{
    Message message = {MESSAGE_COMMAND_REPLY, .reply = {kind, is_done, ""}};
    utf8_copy_plain(message.reply.text, sizeof message.reply.text, reply->text);
    client_table_send(&host->table, client, &message);
}

/* Refusals are rate-limited, as anyone can cause them. */
static void handle_command(Host *host, Client *client, const RoomCommand *command, Seconds now)
{
    const int id = client_table_id(&host->table, client->slot);
    Error reply = {.text = "too many commands at once"};
    const bool is_done =
        token_bucket_take(&client->commands, now, COMMANDS_PER_SECOND, COMMAND_BURST) &&
        (command->kind != ROOM_COMMAND_TIMES ||
         token_bucket_take(&client->boards, now, TIMES_PER_SECOND, 2 * TIMES_PER_SECOND)) &&
        host->handler.run(host->handler.context, id, command, now, &reply);
    if (is_done || token_bucket_take(&client->refusals, now, 1, 10)) {
        send_reply(host, client, command->kind, is_done, &reply);
    }
}

static void handle_packet(Host *host, const NetEvent *event, Seconds now)
{
    Client *client = host->table.clients[event->peer];
    if (!token_bucket_take(&client->packets, now, PACKETS_PER_SECOND, PACKET_BURST)) {
        return;
    }
    client->received_at = now;
    Wire packet = wire_reader((Bytes){event->bytes, event->size});
    Message message;
    for (int count = 0; count < MAX_MESSAGES_PER_PACKET && message_read(&packet, &message);
         count++) {
        if (!client->slot) {
            handshake_receive(&host->handshake, client, &message, now);
            return;
        }
        if (message.kind == MESSAGE_INPUT) {
            input_buffer_push(&client->inputs, &message.input);
            client_sync_receive(&client->sync, &message.input, host->table.game->tick);
        } else if (message.kind == MESSAGE_SAY) {
            handle_chat(host, client, message.chat.text, now);
        } else if (message.kind == MESSAGE_COMMAND) {
            handle_command(host, client, &message.command, now);
        }
    }
    if (packet.failed) {
        client_table_drop(&host->table, client, DISCONNECT_MALFORMED, now);
    }
}

/* A client that has no password to give ends the connection itself. */
static void handle_disconnect(ClientTable *table, const NetEvent *event, Seconds now)
{
    Client *client = table->clients[event->peer];
    table->refusals[DISCONNECT_NEEDS_PASSWORD] +=
        client->state == CLIENT_CHALLENGED &&
        disconnect_is(event->disconnect_code, DISCONNECT_NEEDS_PASSWORD);
    const bool is_lost = disconnect_is(event->disconnect_code, DISCONNECT_LOST);
    client_table_remove(table, client, is_lost ? DISCONNECT_LOST : DISCONNECT_LEAVING, now);
}

void host_receive(Host *host, Seconds now)
{
    ClientTable *table = &host->table;
    NetEvent event;
    for (int i = 0; i < MAX_EVENTS && transport_poll(table->transport, now, &event); i++) {
        if (event.kind == NET_EVENT_CONNECTED) {
            handshake_accept(&host->handshake, event.peer, now);
        } else if (event.kind == NET_EVENT_PACKET) {
            handle_packet(host, &event, now);
        } else {
            handle_disconnect(table, &event, now);
        }
    }
    handshake_update(&host->handshake, now);
    client_table_expire_slots(table, now);
    if (*table->room.code.text) {
        seats_update(table, now);
    }
    transport_flush(table->transport, now);
}

static void note_attendance(PlayerSlot *slot, const Game *game)
{
    if (slot->rounds_seen != game->round.number + 1) {
        slot->rounds_seen = game->round.number + 1;
        slot->has_missed_part = game_sheep_home(game) > 0;
        slot->has_driven = false;
    }
    slot->has_missed_part |= slot->excavator_id < 0 && game->round.play_state == PLAY_ON;
}

void host_apply_inputs(Host *host)
{
    const Round *round = &host->table.game->round;
    const bool is_in_play = round->play_state == PLAY_ON && round->outcome == OUTCOME_RUNNING;
    for (PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        if (slot->is_taken) {
            note_attendance(slot, host->table.game);
        }
        if (slot->is_taken && slot->peer != NO_PEER && slot->excavator_id >= 0) {
            Client *client = host->table.clients[slot->peer];
            ExcavatorEntity *entity = &host->table.game->entities.excavators[slot->excavator_id];
            entity->controls = input_buffer_pop(&client->inputs);
            entity->has_pointer = client->sync.input.has_pointer;
            entity->pointer = client->sync.input.pointer;
            const Controls *it = &entity->controls;
            const bool is_idle = !it->drive && !it->steer && !it->swing && !it->lift && !it->horn;
            slot->idle_ticks = is_idle ? min_int(slot->idle_ticks + is_in_play, INT32_MAX - 1) : 0;
            slot->has_driven |= is_in_play && !is_idle;
        }
    }
}

const ReliableState *host_reliable_state(Host *host)
{
    for (int i = 0; i < host->table.slot_end; i++) {
        const PlayerSlot *slot = &host->table.slots[i];
        RosterEntry *entry = &host->roster[i];
        entry->excavator = slot->excavator_id;
        entry->is_present = slot->is_taken;
        entry->is_away = slot->peer == NO_PEER;
        memcpy(entry->name, slot->name, sizeof entry->name);
    }
    reliable_state_update(&host->reliable, host->table.game, host->roster, host->table.slot_end,
                          host->table.room);
    return &host->reliable;
}

void host_send(Host *host, Seconds now)
{
    const ClientTable *table = &host->table;
    const SyncSource source = {table->game, host_reliable_state(host), &host->density,
                               table->transport, host->settings.rate_kbit};
    ClientSync *syncs[TRANSPORT_MAX_PEERS];
    int count = 0;
    for (PeerId peer = 0; peer < host->table.peer_end; peer++) {
        Client *client = table->clients[peer];
        if (client && client->slot) {
            client->sync.has_applied = client->inputs.has_started;
            client->sync.applied = client->inputs.applied;
            syncs[count++] = &client->sync;
        }
    }
    client_sync_send(syncs, count, &source, now);
    transport_flush(table->transport, now);
}

void host_close(Host *host, Seconds now)
{
    host->handshake.is_closing = true;
    for (PeerId peer = 0; peer < host->table.peer_end; peer++) {
        if (host->table.clients[peer]) {
            client_table_drop(&host->table, host->table.clients[peer], DISCONNECT_SHUTDOWN, now);
        }
    }
}

bool host_has_slots(const Host *host)
{
    for (const PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        if (slot->is_taken) {
            return true;
        }
    }
    return false;
}

bool host_is_empty(const Host *host)
{
    return !host_has_slots(host) && game_bot_count(host->table.game) == 0;
}

static PlayerStats player_stats(const Host *host, const PlayerSlot *slot, Seconds now)
{
    PlayerStats stats = {
        .id = client_table_id(&host->table, slot),
        .name = slot->name,
        .is_away = slot->peer == NO_PEER,
        .identity = slot->identity,
        .address = slot->address,
        .protocol = slot->protocol,
        .excavator = slot->excavator_id,
        .has_driven = slot->has_driven,
        .has_missed_part = slot->has_missed_part,
    };
    if (slot->excavator_id >= 0) {
        stats.tribe = host->table.game->entities.excavators[slot->excavator_id].tribe;
        stats.score = host->table.game->entities.excavators[slot->excavator_id].score;
    }
    if (!stats.is_away) {
        const Client *client = host->table.clients[slot->peer];
        stats.connected_for = now - client->connected_at;
        stats.round_trip = transport_status(host->table.transport, slot->peer).round_trip;
        stats.loss = max_float(client->sync.rate.loss, 0);
        stats.kbit = client->sync.bytes_per_tick * TICK_RATE * 8 / 1000;
        stats.sheep_tracked = min_int(client->sync.builder.tracked, host->table.game->flock->count);
    }
    return stats;
}

int host_players(const Host *host, PlayerStats stats[HOST_MAX_PLAYERS], Seconds now)
{
    int count = 0;
    for (const PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        if (slot->is_taken) {
            stats[count++] = player_stats(host, slot, now);
        }
    }
    return count;
}

int host_player_count(const Host *host)
{
    int count = 0;
    for (const PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        count += slot->is_taken && slot->peer != NO_PEER;
    }
    return count;
}

const char *host_player_name(const Host *host, int id)
{
    const bool is_taken = id >= 1 && id <= HOST_MAX_PLAYERS && host->table.slots[id - 1].is_taken;
    return is_taken ? host->table.slots[id - 1].name : NULL;
}

int host_driver_count(const Host *host)
{
    int count = 0;
    for (const PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        count += slot->is_taken && slot->excavator_id >= 0;
    }
    return count;
}

RoomState *host_room_state(Host *host)
{
    return &host->table.room;
}

void host_set_router(Host *host, RouteHandler router)
{
    host->handshake.router = router;
}

void host_admit(Host *host, PeerId peer, const Hello *hello, Seconds now)
{
    handshake_accept(&host->handshake, peer, now);
    if (host->table.clients[peer]) {
        handshake_receive(&host->handshake, host->table.clients[peer],
                          &(Message){MESSAGE_HELLO, .hello = *hello}, now);
    }
}

bool host_holds_token(Host *host, const uint8_t token[TOKEN_SIZE])
{
    return client_table_find_slot(&host->table, token) != NULL;
}

bool host_change_seat(Host *host, int id, bool drives, Seconds now, Error *error)
{
    return seats_change(&host->table, &host->table.slots[id - 1], drives, now, error);
}

void host_send_to(Host *host, int id, const Message *message)
{
    const PlayerSlot *slot = &host->table.slots[id - 1];
    if (slot->is_taken && slot->peer != NO_PEER) {
        client_table_send(&host->table, host->table.clients[slot->peer], message);
    }
}

void host_tell_owner(Host *host, RoomCommandKind kind, const Error *failure)
{
    const int id = host->table.room.owner;
    if (id != 0 && host->table.slots[id - 1].peer != NO_PEER) {
        send_reply(host, host->table.clients[host->table.slots[id - 1].peer], kind, false, failure);
    }
}

int64_t host_refusal_count(const Host *host, DisconnectReason reason)
{
    return host->table.refusals[reason];
}

void host_enforce_bans(Host *host, Seconds now)
{
    for (PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        if (slot->is_taken && bans_cover(host->settings.bans, slot->address)) {
            client_table_evict(&host->table, slot, DISCONNECT_BANNED, now);
        } else if (slot->is_taken && bans_cover_identity(host->settings.bans, &slot->identity)) {
            client_table_evict(&host->table, slot, DISCONNECT_IDENTITY_BANNED, now);
        }
    }
}

void host_evict_all(Host *host, DisconnectReason reason, Seconds now)
{
    for (PlayerSlot *slot = host->table.slots; slot < slots_end(host); slot++) {
        if (slot->is_taken) {
            client_table_evict(&host->table, slot, reason, now);
        }
    }
}

void host_kick(Host *host, int id, Seconds now)
{
    const bool holds = *host->table.room.code.text;
    client_table_evict(&host->table, &host->table.slots[id - 1],
                       holds ? DISCONNECT_KICKED_FROM_ROOM : DISCONNECT_KICKED, now);
}

void host_say(Host *host, const char *text)
{
    reliable_state_add_chat(&host->reliable, "", text);
}

void host_say_as_operator(Host *host, const char *text)
{
    reliable_state_add_chat(&host->reliable, CHAT_OPERATOR, text);
}

void host_set_game(Host *host, Game *game)
{
    host->table.game = game;
    reliable_state_set_level(&host->reliable, game);
    for (PeerId peer = 0; peer < host->table.peer_end; peer++) {
        if (host->table.clients[peer]) {
            snapshot_builder_free(&host->table.clients[peer]->sync.builder);
        }
    }
}

ServerStatus host_status(const Host *host)
{
    const Game *game = host->table.game;
    ServerStatus status = {
        .protocol = PROTOCOL_VERSION,
        .has_password = host->handshake.guard.is_set,
        .players = host_player_count(host),
        .max_players = host->settings.max_players,
        .bots = game_bot_count(game),
        .sheep = game->flock->def.capacity,
        .home = game_sheep_home(game),
        .version = MUSTER_VERSION,
    };
    utf8_copy_plain(status.name, sizeof status.name, host->name);
    utf8_copy_plain(status.scenario, sizeof status.scenario, game->scenario.name);
    return status;
}
