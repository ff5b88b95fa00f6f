#include "soak/soak.h"

#include "base/memory.h"
#include "net/memory_transport.h"
#include "os/clock.h"
#include "udp/udp_transport.h"

static const Seconds three_dials = 14.5;

static ExitStatus start_server(Soak *soak, Address *address, Error *error)
{
    const SoakDef *def = &soak->def;
    if (!(soak->game = game_create(&def->world, error))) {
        return EXIT_BAD_CALL;
    }
    *address = (Address){ADDRESS_LOOPBACK, 0};
    soak->transport = def->in_memory ? memory_net_server((uint64_t)soak->game->scenario.seed)
                                     : udp_listen(address, error);
    if (!soak->transport) {
        return EXIT_FAILED;
    }
    HostSettings settings = host_default_settings();
    settings.password = def->password;
    settings.max_players = HOST_MAX_PLAYERS;
    settings.rate_kbit = def->rate_kbit > 0 ? def->rate_kbit : settings.rate_kbit;
    soak->host = host_create(soak->game, soak->transport, &settings);
    soak->arena.truth = soak->truth = truth_create(soak->game->flock_def.capacity);
    return EXIT_DONE;
}

static bool equip_player(Soak *soak, int index, Address server, Error *error)
{
    const SoakDef *def = &soak->def;
    Player *player = &soak->players[index];
    snprintf(player->name, sizeof player->name, "Soak %d", index + 1);
    player->random =
        random_stream(soak->game ? (uint64_t)soak->game->scenario.seed : 0, (uint64_t)index);
    if (def->in_memory) {
        player->transport = memory_net_client(
            soak->transport, (Address){ADDRESS_LOOPBACK, (uint16_t)(index + 1)}, &def->faults);
        return true;
    }
    if (!bad_link_is_perfect(&def->faults)) {
        if (!(player->relay =
                  relay_create(server, &def->faults, random_next(&player->random), error))) {
            return false;
        }
        server = relay_address(player->relay);
    }
    return (player->transport = udp_client(server, error)) != NULL;
}

static ExitStatus set_up(Soak *soak, Error *error)
{
    const SoakDef *def = &soak->def;
    Address server;
    ExitStatus status = def->connect ? address_parse(def->connect, DEFAULT_PORT, &server, error)
                                     : start_server(soak, &server, error);
    if (status != EXIT_DONE) {
        return status;
    }
    if (def->trace_path && !(soak->trace = trace_open(def->trace_path, error))) {
        return EXIT_BAD_CALL;
    }
    soak->address = address_format(server);
    soak->arena.server = def->in_memory ? "its own server" : soak->address.text;
    soak->arena.password = def->password;
    soak->arena.churn = def->churn;
    soak->arena.patience = three_dials + 10 * def->faults.latency;
    soak->players[0].trace = soak->trace;
    for (int i = 0; i < def->clients; i++) {
        if (!equip_player(soak, i, server, error)) {
            return EXIT_FAILED;
        }
    }
    return EXIT_DONE;
}

Soak *soak_create(const SoakDef *def, ExitStatus *status, Error *error)
{
    Soak *soak = NEW(Soak, 1);
    soak->def = *def;
    soak->players = NEW(Player, def->clients);
    soak->last_finished_round = -1;
    soak->arena.least_tracked = INT32_MAX;
    *status = set_up(soak, error);
    if (*status != EXIT_DONE) {
        soak_destroy(soak);
        return NULL;
    }
    return soak;
}

void soak_destroy(Soak *soak)
{
    if (!soak) {
        return;
    }
    for (int i = 0; i < soak->def.clients; i++) {
        player_free(&soak->players[i]);
    }
    Error ignored;
    trace_close(soak->trace, &ignored);
    atlas_free(&soak->arena.atlas);
    truth_destroy(soak->truth);
    host_destroy(soak->host);
    transport_destroy(soak->transport);
    game_destroy(soak->game);
    free(soak->players);
    free(soak);
}

static void serve(Soak *soak, Seconds now)
{
    host_receive(soak->host, now);
    while (metronome_beat(&soak->metronome, now) && !host_is_empty(soak->host)) {
        Seconds start = clock_now();
        host_tick(soak->host, now);
        histogram_add(&soak->tick_ms, (clock_now() - start) * 1000);
        truth_record(soak->truth, soak->game);
    }
}

static void note_round(Soak *soak, const News *news)
{
    soak->sheep = map_sheep_count(&news->setting.map);
    soak->home_now = news_sheep_home(news);
    soak->home_best = max_int(soak->home_best, soak->home_now);
    bool is_later =
        soak->last_finished_round < 0 ||
        message_sequence_lead(news->round.number, (uint16_t)soak->last_finished_round) > 0;
    if (news->round.outcome != OUTCOME_RUNNING && is_later) {
        soak->last_finished_round = news->round.number;
        soak->rounds_finished++;
    }
}

void soak_update(Soak *soak, Seconds now)
{
    if (soak->host) {
        serve(soak, now);
    }
    for (Player *player = soak->players; player < soak->players + soak->def.clients; player++) {
        player_update(player, &soak->arena, now);
        if (player->session && player->session->news.has_round) {
            note_round(soak, &player->session->news);
        }
    }
}

bool soak_is_over(const Soak *soak)
{
    for (int i = 0; i < soak->def.clients; i++) {
        if (!soak->players[i].has_failed) {
            return false;
        }
    }
    return true;
}

bool soak_is_settled(const Soak *soak, Seconds now)
{
    for (int i = 0; i < soak->def.clients; i++) {
        if (!player_is_settled(&soak->players[i], now)) {
            return false;
        }
    }
    return true;
}

void soak_finish(Soak *soak, Seconds now)
{
    for (int i = 0; i < soak->def.clients; i++) {
        player_finish(&soak->players[i], &soak->arena, now);
    }
}

bool soak_has_goodbyes_pending(const Soak *soak)
{
    for (int i = 0; i < soak->def.clients; i++) {
        if (soak->players[i].transport->goodbyes_pending > 0) {
            return true;
        }
    }
    return false;
}
