#include "replication/client_sync.h"

enum {
    /* More than the thousand that are promised, as the choice is a few ticks old and favours
     * those already sent. A faster link than the default carries more. */
    TRACKED_AT_DEFAULT_RATE = 1500,
    MAX_BACKLOG = 32 << 10,  /* past this, a client that is not reading gets no more news */
    SMALLEST_RELIABLE = 300, /* holds the longest message */
};

static size_t room(int bytes)
{
    return (size_t)clamp_int(bytes - TRANSPORT_OVERHEAD, 0, TRANSPORT_MAX_PACKET);
}

static void spend(Host *host, Client *client, Delivery delivery, const Wire *packet)
{
    transport_send(host->transport, client->peer, delivery, packet->out, packet->at);
    client->budget.bytes -= (int)packet->at + TRANSPORT_OVERHEAD;
}

/* Beside snapshots, news takes only what they have left over, unless it has been kept waiting. */
static void send_reliable(Host *host, Client *client, bool is_playing)
{
    RateControl *budget = &client->budget;
    int bytes = budget->bytes - (is_playing ? rate_control_steady(budget) : 0);
    if (is_playing && (host->game->tick + client->peer) % (TICK_RATE / 2) == 0) {
        bytes = max_int(bytes, SMALLEST_RELIABLE + TRANSPORT_OVERHEAD);
    }
    if (budget->bytes <= 0 ||
        transport_status(host->transport, client->peer).backlog > MAX_BACKLOG) {
        return;
    }
    uint8_t buffer[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(buffer, room(min_int(bytes, budget->max)));
    reliable_state_write(&host->reliable, &client->cursor, &packet);
    if (packet.at > 0) {
        spend(host, client, DELIVERY_RELIABLE, &packet);
    }
}

static Vec2 focus_of(const Host *host, const Client *client)
{
    if (client->input.has_focus) {
        return box_clamp(map_field(&host->game->map), client->input.focus);
    }
    int excavator_id = client->slot->excavator_id;
    return excavator_id >= 0 ? host->game->entities.excavators[excavator_id].excavator.position
                             : (Vec2){0, 0};
}

static void send_snapshot(Host *host, Client *client)
{
    const int rate = host->settings.rate_kbit;
    const SnapshotParams params = {
        .game = host->game,
        .density_builder = &host->density_builder,
        .excavator_id = client->slot->excavator_id,
        .focus = focus_of(host, client),
        .phase = client->peer,
        .max_tracked =
            clamp_int(TRACKED_AT_DEFAULT_RATE * rate / host_default_settings().rate_kbit,
                      TRACKED_AT_DEFAULT_RATE, 2 * SNAPSHOT_MAX_SHEEP - SNAPSHOT_MAX_SHEEP / 4),
        .steady_size = room(rate_control_steady(&client->budget)),
        .header = {.level_serial = host->reliable.level_serial,
                   .has_sequence = client->input_buffer.has_started,
                   .sequence = client->input_buffer.applied},
    };
    uint8_t buffer[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(buffer, room(client->budget.bytes));
    /* A tick that is short of bytes is skipped: cutting sheep to fit it would make them flicker. */
    if (packet.size >= params.steady_size &&
        snapshot_builder_write(&client->builder, &params, &packet)) {
        spend(host, client, DELIVERY_UNRELIABLE, &packet);
        client->budget.sent++;
    }
}

void client_sync_send(Host *host, Client *client, Seconds now)
{
    const bool is_playing = client->input.level_serial == host->reliable.level_serial;
    rate_control_refill(&client->budget, now);
    const int allowed = client->budget.bytes;
    send_reliable(host, client, is_playing);
    if (is_playing) {
        send_snapshot(host, client);
    }
    client->bytes_per_tick +=
        ((float)(allowed - client->budget.bytes) - client->bytes_per_tick) / TICK_RATE;
}
