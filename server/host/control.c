#include "host/control.h"

#include "host/handshake.h"

static PlayerReport report_on(const Host *host, const Seat *seat, Seconds now)
{
    PlayerReport report = {
        .id = (int)(seat - host->seats) + 1,
        .name = seat->name,
        .is_away = seat->peer == NO_PEER,
        .address = seat->address,
        .excavator = seat->machine,
    };
    if (seat->machine >= 0) {
        report.tribe = host->game->fleet.machines[seat->machine].tribe;
        report.score = host->game->fleet.machines[seat->machine].score;
    }
    if (!report.is_away) {
        const Guest *guest = host->guests[seat->peer];
        report.connected_for = now - guest->connected_at;
        report.round_trip = transport_status(host->transport, seat->peer).round_trip;
        report.loss = max_float(guest->budget.loss, 0);
        report.kbit = guest->bytes_a_tick * TICK_RATE * 8 / 1000;
        report.sheep_tracked = min_int(guest->feed.tracked, host->game->flock->count);
    }
    return report;
}

int control_players(const Host *host, PlayerReport reports[HOST_MAX_PLAYERS], Seconds now)
{
    int count = 0;
    for (const Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken) {
            reports[count++] = report_on(host, seat, now);
        }
    }
    return count;
}

int control_player_count(const Host *host)
{
    int count = 0;
    for (const Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        count += seat->is_taken && seat->peer != NO_PEER;
    }
    return count;
}

void control_configure(Host *host, const HostSettings *settings, Seconds now)
{
    const bool has_new_rate = settings->rate_kbit != host->settings.rate_kbit;
    host_take_settings(host, settings);
    for (Peer peer = 0; has_new_rate && peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->guests[peer]) {
            budget_set_rate(&host->guests[peer]->budget, settings->rate_kbit);
        }
    }
    control_enforce_bans(host, now);
}

void control_enforce_bans(Host *host, Seconds now)
{
    for (Seat *seat = host->seats; seat < host->seats + HOST_MAX_PLAYERS; seat++) {
        if (seat->is_taken && door_is_barred(host, seat->address)) {
            door_evict(host, seat, GOODBYE_BANNED, now);
        }
    }
}

void control_kick(Host *host, int id, Seconds now)
{
    door_evict(host, &host->seats[id - 1], GOODBYE_KICKED, now);
}

void control_say(Host *host, const char *text)
{
    bulletin_post_chat(&host->bulletin, "", text);
}

bool control_round_is_due(const Host *host)
{
    return host->game->round.outcome != OUTCOME_RUNNING && host->game->tick + 1 >= host->next_round;
}

void control_start_round(Host *host, Game *game)
{
    host->next_round = 0;
    if (game == host->game) {
        game_next_round(game);
        return;
    }
    game_take_over(game, host->game);
    host->game = game;
    bulletin_post_setting(&host->bulletin, game);
    for (Peer peer = 0; peer < TRANSPORT_MAX_PEERS; peer++) {
        if (host->guests[peer]) {
            feed_free(&host->guests[peer]->feed);
        }
    }
}

const Bulletin *control_bulletin(Host *host)
{
    host_post_news(host);
    return &host->bulletin;
}
