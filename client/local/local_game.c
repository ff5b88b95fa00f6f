#include "local/local_game.h"

#include <stdatomic.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/tick_timer.h"
#include "local/locked_transport.h"
#include "local/own_farms.h"
#include "net/memory_transport.h"
#include "os/clock.h"
#include "os/thread_pool.h"
#include "profile/replays.h"
#include "recorder/recorder.h"
#include "room/room.h"

#ifdef __EMSCRIPTEN__
enum { HAS_THREADS = false };
#else
enum { HAS_THREADS = true };
#endif

/* A flock too large for the machine runs slowly, and the player's commands are still read. */
static const Seconds max_work_per_update = 0.05;
static const Seconds join_poll_period = 0.002;
static const LinkConditions perfect_link;

typedef enum LocalState { LOCAL_LOADING, LOCAL_FAILED, LOCAL_RUNNING, LOCAL_STOPPING } LocalState;

struct LocalGame {
    WorldOptions world;
    HostSettings settings;
    bool records;
    _Atomic LocalState state;
    pthread_t thread;
    bool has_thread;
    pthread_mutex_t lock; /* over the memory transport */

    /* Written while it loads. */
    Error error;
    XdgPath recording;
    Transport *client_end; /* until the caller takes it */

    /* The room's thread's. */
    Workers *workers;
    Transport *server_end;
    Room *room;
    Recorder *recorder;
    TickTimer timer;
};

static void start_recording(LocalGame *local)
{
    const Game *game = local->room->game;
    if (!local->records || game->flock->def.capacity > REPLAYS_MAX_SHEEP) {
        return;
    }
    const XdgPath path = replays_make_room(game->scenario.name);
    Error error;
    if (*path.text && (local->recorder = recorder_create(path.text, &error))) {
        local->recording = path;
    } else if (*path.text) {
        log_warning("this game is not recorded: %s", error.text);
    }
}

static LocalState load(LocalGame *local)
{
    local->workers = HAS_THREADS ? thread_pool_create() : NULL;
    local->world.checks_routes = true;
    Game *game = game_load(&local->world, clock_today(), local->workers, &local->error);
    if (!game) {
        return LOCAL_FAILED;
    }
    log_warnings(game->scenario.warnings, game->scenario.warning_count, NULL);
    Transport *memory = memory_transport_server(0, TRANSPORT_MAX_PEERS);
    const Address address = address_from_ipv4(IPV4_LOOPBACK, 0);
    local->server_end = locked_transport_create(memory, &local->lock);
    local->client_end = locked_transport_create(
        memory_transport_client(memory, address, &perfect_link), &local->lock);
    local->room = room_create(game, local->server_end, &local->settings,
                              &(RoomHooks){.save = own_farms_save_rules});
    if (HAS_THREADS) {
        start_recording(local);
    }
    return LOCAL_RUNNING;
}

static void update(LocalGame *local, Seconds now)
{
    Room *room = local->room;
    const Seconds deadline = clock_now() + max_work_per_update;
    room_receive(room, now);
    while (!host_is_empty(room->host) && clock_now() < deadline &&
           tick_timer_consume(&local->timer, now)) {
        room_tick(room, now);
        if (HAS_THREADS && local->recorder) {
            recorder_add_tick(local->recorder, room->game, host_reliable_state(room->host), now);
        }
        if (local->has_thread) {
            break; /* its caller reads the clock and the player's input again first */
        }
    }
}

static void free_game(LocalGame *local)
{
    room_destroy(local->room);
    transport_destroy(local->client_end);
    transport_destroy(local->server_end);
    if (HAS_THREADS) {
        recorder_destroy(local->recorder);
        thread_pool_destroy(local->workers);
    }
    pthread_mutex_destroy(&local->lock);
    free((void *)local->world.scenario);
    free(local);
}

static void *run(void *context)
{
    LocalGame *local = context;
    if (!atomic_compare_exchange_strong(&local->state, &(LocalState){LOCAL_LOADING}, load(local))) {
        free_game(local); /* the player did not wait for it */
        return NULL;
    }
    while (local->state == LOCAL_RUNNING) {
        update(local, clock_now());
        clock_sleep(host_is_empty(local->room->host) ? join_poll_period
                                                     : local->timer.next - clock_now());
    }
    return NULL;
}

LocalGame *local_game_create(const LocalGameDef *def)
{
    LocalGame *local = NEW(LocalGame, 1);
    local->records = def->records;
    local->settings = host_default_settings();
    local->settings.waits_for_start = def->waits_for_start;
    memcpy(local->settings.owner_token, def->owner_token, TOKEN_SIZE);
    local->world = *def->world;
    local->world.scenario = def->world->scenario ? memory_copy_text(def->world->scenario) : NULL;
    pthread_mutex_init(&local->lock, NULL);
    local->has_thread = true;
    if (!HAS_THREADS || pthread_create(&local->thread, NULL, run, local) != 0) {
        local->has_thread = false;
        local->state = load(local);
    }
    return local;
}

void local_game_destroy(LocalGame *local)
{
    if (!local) {
        return;
    }
    if (HAS_THREADS && local->has_thread) {
        const pthread_t thread = local->thread;
        if (atomic_exchange(&local->state, LOCAL_STOPPING) == LOCAL_LOADING) {
            pthread_detach(thread);
            return;
        }
        pthread_join(thread, NULL);
    }
    free_game(local);
}

bool local_game_poll(LocalGame *local, Seconds now, Transport **transport, Error *error)
{
    const LocalState state = local->state;
    if (state == LOCAL_FAILED) {
        *error = local->error;
    } else if (state == LOCAL_RUNNING && !*transport) {
        *transport = local->client_end;
        local->client_end = NULL;
    } else if (state == LOCAL_RUNNING && !local->has_thread) {
        update(local, now);
    }
    return state != LOCAL_FAILED;
}

XdgPath local_game_recording(const LocalGame *local)
{
    return local->recording;
}
