#include "host/control.h"

#include "host/handshake.h"

static PlayerStats report_on(const Host *host, const PlayerSlot *slot, Seconds now)
{
    PlayerStats report = {
        .id = (int)(slot - host->slots) + 1,
        .name = slot->name,
        .is_away = slot->peer == NO_PEER,
        .address = slot->address,
        .excavator = slot->excavator_id,
    };
    if (slot->excavator_id >= 0) {
        report.tribe = host->game->entities.excavators[slot->excavator_id].tribe;
        report.score = host->game->entities.excavators[slot->excavator_id].score;
    }
    if (!report.is_away) {
        const Client *client = host->clients[slot->peer];
        report.connected_for = now - client->connected_at;
        report.round_trip = transport_status(host->transport, slot->peer).round_trip;
        report.loss = max_float(client->budget.loss, 0);
        report.kbit = client->bytes_per_tick * TICK_RATE * 8 / 1000;
        report.sheep_tracked = min_int(client->builder.tracked, host->game->flock->count);
    }
    return report;
}

int host_players(const Host *host, PlayerStats reports[HOST_MAX_PLAYERS], Seconds now)
{
    int count = 0;
    for (const PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken) {
            reports[count++] = report_on(host, slot, now);
        }
    }
    return count;
}

int host_player_count(const Host *host)
{
    int count = 0;
    for (const PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        count += slot->is_taken && slot->peer != NO_PEER;
    }
    return count;
}

void host_configure(Host *host, const HostSettings *settings, Seconds now)
{
    const bool has_new_rate = settings->rate_kbit != host->settings.rate_kbit;
    host_take_settings(host, settings);
    for (PeerId peer = 0; has_new_rate && peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->clients[peer]) {
            rate_control_set_rate(&host->clients[peer]->budget, settings->rate_kbit);
        }
    }
    host_enforce_bans(host, now);
}

void host_enforce_bans(Host *host, Seconds now)
{
    for (PlayerSlot *slot = host->slots; slot < host->slots + HOST_MAX_PLAYERS; slot++) {
        if (slot->is_taken && handshake_is_banned(host, slot->address)) {
            handshake_evict(host, slot, DISCONNECT_BANNED, now);
        }
    }
}

void host_kick(Host *host, int id, Seconds now)
{
    handshake_evict(host, &host->slots[id - 1], DISCONNECT_KICKED, now);
}

void host_say(Host *host, const char *text)
{
    reliable_state_add_chat(&host->reliable, "", text);
}

bool host_round_is_due(const Host *host)
{
    return host->game->round.outcome != OUTCOME_RUNNING && host->game->tick + 1 >= host->next_round;
}

void host_start_round(Host *host, Game *game)
{
    host->next_round = 0;
    if (game == host->game) {
        game_next_round(game);
        return;
    }
    game_take_over(game, host->game);
    host->game = game;
    reliable_state_set_level(&host->reliable, game);
    for (PeerId peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->clients[peer]) {
            snapshot_builder_free(&host->clients[peer]->builder);
        }
    }
}

const ReliableState *host_reliable_state(Host *host)
{
    host_update_reliable_state(host);
    return &host->reliable;
}
