#include "service/service.h"

#include <limits.h>
#include <time.h>

#include "base/log.h"
#include "base/memory.h"
#include "udp/resolve.h"
#include "udp/udp_transport.h"

static bool answer_status(void *host, Address from, Bytes request, Wire *response, Seconds now)
{
    return host_answer_status(host, from, request, response, now);
}

static WorldOptions next_world(Service *service)
{
    const Config *config = service->config;
    WorldOptions world = config->world;
    world.scenario = config->playlist[service->next_in_playlist++];
    if (service->next_in_playlist == config->playlist_count) {
        service->next_in_playlist = config->playlist_loop;
    }
    return world;
}

static void log_scenario(const Service *service)
{
    const Scenario *scenario = &service->game->scenario;
    log_info("hosting %s: %d sheep, the %s model, up to %d players", scenario->name,
             scenario_sheep_count(scenario), model_names[scenario->model],
             service->config->host.max_players);
}

static bool start_recording(Service *service, Error *error)
{
    const char *path = service->config->record;
    const char *mark = strstr(path, "{time}");
    char stamped[PATH_MAX];
    if (mark) {
        const time_t now = time(NULL);
        char stamp[32];
        strftime(stamp, sizeof stamp, "%Y%m%dT%H%M%SZ", gmtime_r(&now, &(struct tm){0}));
        snprintf(stamped, sizeof stamped, "%.*s%s%s", (int)(mark - path), path, stamp,
                 mark + strlen("{time}"));
        path = stamped;
    }
    if ((service->recorder = recorder_create(path, error))) {
        log_info("recording to %s", path);
    }
    return service->recorder != NULL;
}

ExitStatus service_open(Service *service, int argc, char **argv, Error *error)
{
    *service = (Service){.argc = argc, .argv = argv, .config = config_load(argc, argv, error)};
    Config *config = service->config;
    if (!config || !bans_load(&service->bans, config->bans, error) ||
        resolve_address(config->bind, (uint16_t)config->port, &service->address, error) !=
            EXIT_DONE) {
        return EXIT_USAGE;
    }
    const WorldOptions world = next_world(service);
    if (!(service->game = game_create(&world, error))) {
        return EXIT_USAGE;
    }
    service->transport = udp_transport_listen(&service->address, error);
    return service->transport ? EXIT_DONE : EXIT_FAILED;
}

ExitStatus service_start(Service *service, Error *error)
{
    Config *config = service->config;
    if ((config->record && !start_recording(service, error)) ||
        (config->trace && !(service->trace = trace_csv_open(config->trace, error)))) {
        return EXIT_USAGE;
    }
    config->host.bans = &service->bans;
    service->host = host_create(service->game, service->transport, &config->host);
    udp_transport_on_status(service->transport, answer_status, service->host);
    log_scenario(service);
    return EXIT_DONE;
}

void service_close(Service *service)
{
    host_destroy(service->host);
    transport_destroy(service->transport);
    recorder_destroy(service->recorder);
    trace_csv_close(service->trace, &(Error){0});
    game_destroy(service->game);
    bans_free(&service->bans);
    config_destroy(service->config);
}

void service_receive(Service *service, Seconds now)
{
    host_receive(service->host, now);
    metrics_note_traffic(&service->metrics, service->transport, now);
}

bool service_idle(Service *service)
{
    /* A trace needs ticks even with no players. */
    const bool is_idle = host_is_empty(service->host) && !service->trace;
    if (is_idle && service->recorder) {
        recorder_flush(service->recorder);
    }
    return is_idle;
}

static bool change_game(Service *service, WorldOptions world, Error *error)
{
    world.bots = 0; /* the old game's bots carry over */
    Game *game = game_create(&world, error);
    if (!game) {
        return false;
    }
    host_start_round(service->host, game);
    game_destroy(service->game);
    service->game = game;
    service->is_world_stale = false;
    log_scenario(service);
    return true;
}

static void play_next(Service *service)
{
    Error error;
    if (!change_game(service, next_world(service), &error)) {
        log_error("staying on %s: %s", service->game->scenario.name, error.text);
        host_start_round(service->host, service->game);
    }
}

bool service_play(Service *service, const char *scenario, Error *error)
{
    WorldOptions world = world_options_default();
    world.scenario = scenario;
    world.threads = service->config->world.threads;
    world.simd = service->config->world.simd;
    return change_game(service, world, error);
}

void service_restart(Service *service)
{
    if (service->is_world_stale) {
        play_next(service);
    } else {
        host_start_round(service->host, service->game);
    }
}

void service_tick(Service *service, Seconds now)
{
    if (host_round_is_due(service->host) &&
        (service->is_world_stale || service->config->playlist_count > 1)) {
        play_next(service);
    }
    host_tick(service->host, now);
}

bool service_record_tick(Service *service, Seconds now, Error *error)
{
    if (service->recorder) {
        recorder_add_tick(service->recorder, service->game, host_reliable_state(service->host),
                          now);
    }
    if (service->trace) {
        game_trace(service->game, service->trace);
    }
    return !service->trace || trace_csv_flush(service->trace, error);
}

static bool texts_differ(const char *a, const char *b)
{
    return strcmp(a ? a : "", b ? b : "") != 0;
}

static bool lists_differ(const char *const *a, int a_count, const char *const *b, int b_count)
{
    bool differ = a_count != b_count;
    for (int i = 0; i < a_count && !differ; i++) {
        differ = texts_differ(a[i], b[i]);
    }
    return differ;
}

static bool worlds_differ(const Config *a, const Config *b)
{
    const WorldOptions *x = &a->world;
    const WorldOptions *y = &b->world;
    return lists_differ(a->playlist, a->playlist_count, b->playlist, b->playlist_count) ||
           lists_differ(x->sets.items, x->sets.count, y->sets.items, y->sets.count) ||
           texts_differ(a->first_scenario, b->first_scenario) || x->sheep != y->sheep ||
           x->seed != y->seed || x->threads != y->threads || x->simd != y->simd;
}

static void warn_of_fixed_settings(const Config *old, const Config *new)
{
    const struct {
        const char *key;
        bool has_changed;
    } fixed[] = {
        {"port", old->port != new->port},
        {"bind", texts_differ(old->bind, new->bind)},
        {"admin_socket", texts_differ(old->admin_socket, new->admin_socket)},
        {"record", texts_differ(old->record, new->record)},
        {"trace", texts_differ(old->trace, new->trace)},
        {"duration", old->duration != new->duration},
    };
    for (int i = 0; i < COUNT_OF(fixed); i++) {
        if (fixed[i].has_changed) {
            log_warning("the new %s takes effect when the server is next started", fixed[i].key);
        }
    }
}

bool service_reload(Service *service, Seconds now, Error *error)
{
    Config *old = service->config;
    Config *config = config_load(service->argc, service->argv, error);
    if (!config || !bans_load(&service->bans, config->bans, error)) {
        config_destroy(config);
        error_prepend(error, "keeping the running settings");
        log_error("%s", error->text);
        return false;
    }
    service->config = config;
    config->host.bans = &service->bans;
    host_configure(service->host, &config->host, now);
    if (config->world.bots != old->world.bots) {
        game_set_bot_count(service->game, config->world.bots);
    }
    if (worlds_differ(old, config)) {
        service->is_world_stale = true;
        service->next_in_playlist = 0;
    }
    if (service->is_world_stale && host_player_count(service->host) == 0) {
        play_next(service);
    }
    warn_of_fixed_settings(old, config);
    config_destroy(old);
    log_info("reloaded the settings");
    return true;
}
