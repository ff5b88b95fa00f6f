#include "replication/client_sync.h"

enum {
    /* More than the thousand that are promised, as the choice is a few ticks old and favours
     * those already sent. A faster link than the default carries more. */
    TRACKED_AT_DEFAULT_RATE = 1500,
    MOST_BACKLOG = 32 << 10, /* past this, a client that is not reading gets no more news */
    SMALLEST_NEWS = 300,     /* holds the longest message */
};

static size_t room(int bytes)
{
    return (size_t)clamp_int(bytes - TRANSPORT_OVERHEAD, 0, TRANSPORT_MAX_PACKET);
}

static void spend(Host *host, Guest *guest, Delivery delivery, const Wire *packet)
{
    transport_send(host->transport, guest->peer, delivery, packet->out, packet->at);
    guest->budget.bytes -= (int)packet->at + TRANSPORT_OVERHEAD;
}

/* Beside snapshots, news takes only what they have left over, unless it has been kept waiting. */
static void send_news(Host *host, Guest *guest, bool is_playing)
{
    Budget *budget = &guest->budget;
    int bytes = budget->bytes - (is_playing ? budget_steady(budget) : 0);
    if (is_playing && (host->game->tick + guest->peer) % (TICK_RATE / 2) == 0) {
        bytes = max_int(bytes, SMALLEST_NEWS + TRANSPORT_OVERHEAD);
    }
    if (budget->bytes <= 0 ||
        transport_status(host->transport, guest->peer).backlog > MOST_BACKLOG) {
        return;
    }
    uint8_t buffer[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(buffer, room(min_int(bytes, budget->most)));
    bulletin_write(&host->bulletin, &guest->bookmark, &packet);
    if (packet.at > 0) {
        spend(host, guest, DELIVERY_RELIABLE, &packet);
    }
}

static Vec2 focus_of(const Host *host, const Guest *guest)
{
    if (guest->input.has_focus) {
        return box_clamp(map_field(&host->game->map), guest->input.focus);
    }
    int machine = guest->seat->machine;
    return machine >= 0 ? host->game->fleet.machines[machine].excavator.position : (Vec2){0, 0};
}

static void send_snapshot(Host *host, Guest *guest)
{
    const int rate = host->settings.rate_kbit;
    const FeedOrder order = {
        .game = host->game,
        .census = &host->census,
        .machine = guest->seat->machine,
        .focus = focus_of(host, guest),
        .phase = guest->peer,
        .most_tracked =
            clamp_int(TRACKED_AT_DEFAULT_RATE * rate / host_default_settings().rate_kbit,
                      TRACKED_AT_DEFAULT_RATE, 2 * FRAME_MAX_SHEEP - FRAME_MAX_SHEEP / 4),
        .steady_size = room(budget_steady(&guest->budget)),
        .header = {.setting = host->bulletin.setting_serial,
                   .has_sequence = guest->inbox.has_started,
                   .sequence = guest->inbox.applied},
    };
    uint8_t buffer[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(buffer, room(guest->budget.bytes));
    /* A tick that is short of bytes is skipped: cutting sheep to fit it would make them flicker. */
    if (packet.size >= order.steady_size && feed_write(&guest->feed, &order, &packet)) {
        spend(host, guest, DELIVERY_LOSSY, &packet);
        guest->budget.sent++;
    }
}

void outbox_send(Host *host, Guest *guest, Seconds now)
{
    const bool is_playing = guest->input.setting == host->bulletin.setting_serial;
    budget_refill(&guest->budget, now);
    const int allowed = guest->budget.bytes;
    send_news(host, guest, is_playing);
    if (is_playing) {
        send_snapshot(host, guest);
    }
    guest->bytes_a_tick +=
        ((float)(allowed - guest->budget.bytes) - guest->bytes_a_tick) / TICK_RATE;
}
