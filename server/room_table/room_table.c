#include "room_table/room_table.h"

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "host/seats.h"
#include "net/transport_switch.h"
#include "os/clock.h"
#include "scenario/daily.h"
#include "scenario/farm_link.h"

enum { ROOMS_PER_THREAD = 4 }; /* fewer are not worth waking one for */

/* Among other rooms, one that needs more of a core than this runs slowly, and they do not. */
static const double core_share = 0.25;
static const Seconds max_debt = 1;

int room_limits_max_peers(const RoomLimits *limits)
{
    return min_int(TRANSPORT_MAX_PEERS + limits->max_rooms * (limits->seats + SEATS_MAX_WATCHERS),
                   TRANSPORT_MAX_LINKS);
}

RoomTable *room_table_create(Transport *hub, Workers *workers)
{
    RoomTable *table = NEW(RoomTable, 1);
    table->hub = hub;
    table->workers = workers;
    return table;
}

void room_table_log_as(const OpenRoom *open)
{
    log_set_room(open ? open->code.text : NULL);
}

static void close_room(RoomTable *table, OpenRoom *open)
{
    for (int reason = 0; reason < DISCONNECT_COUNT; reason++) {
        table->refusals[reason] += host_refusal_count(open->room->host, (DisconnectReason)reason);
    }
    room_table_log_as(open);
    recorder_destroy(open->recorder);
    room_destroy(open->room);
    transport_destroy(open->view);
    log_info("closed");
    room_table_log_as(NULL);
    free(open->wanted_link);
    free(open);
}

void room_table_destroy(RoomTable *table)
{
    if (!table) {
        return;
    }
    for (int i = 0; i < table->count; i++) {
        close_room(table, table->rooms[i]);
    }
    if (task_wait(&table->loader.task)) {
        game_destroy(table->loader.game);
    }
    recorder_queue_destroy(table->recordings);
    game_destroy(table->spare);
    free(table->rooms);
    free(table);
}

static void configure_room(const RoomTable *table, OpenRoom *open, Seconds now)
{
    RoomState *state = host_room_state(open->room->host);
    state->code = open->code;
    state->seats = table->limits.seats;
    state->max_sheep = table->limits.max_sheep;
    state->max_bots = ROOM_TABLE_MAX_BOTS;
    room_table_log_as(open);
    room_configure(open->room, &table->settings, now);
    room_table_log_as(NULL);
}

void room_table_configure(RoomTable *table, const RoomLimits *limits, const HostSettings *settings,
                          Seconds now)
{
    table->limits = *limits;
    table->settings = (HostSettings){.name = settings->name,
                                     .motd = settings->motd,
                                     .bans = settings->bans,
                                     .max_players = HOST_MAX_PLAYERS,
                                     .max_per_address = HOST_MAX_PLAYERS,
                                     .rate_kbit = settings->rate_kbit,
                                     .waits_for_start = true};
    for (int i = 0; i < table->count; i++) {
        configure_room(table, table->rooms[i], now);
    }
}

OpenRoom *room_table_find(const RoomTable *table, const RoomCode *code)
{
    for (int i = 0; i < table->count; i++) {
        if (!strcmp(table->rooms[i]->code.text, code->text)) {
            return table->rooms[i];
        }
    }
    return NULL;
}

/* The two hooks run on a room's thread, so they only note what is wanted. */
static bool load_listed(void *context, const char *name, Error *error)
{
    OpenRoom *open = context;
    const bool is_link = farm_link_is(name);
    if (!is_link && (strlen(name) >= sizeof open->wanted || !scenario_is_built_in(name))) {
        return FAIL(error, "a room plays only the built-in farms and links, and '%.80s' is not one",
                    name);
    }
    free(open->wanted_link);
    open->wanted_link = is_link ? memory_copy_text(name) : NULL;
    snprintf(open->wanted, sizeof open->wanted, "%s", is_link ? FARM_LINK_NAME : name);
    return true;
}

static bool load_daily_again(void *context, int entry)
{
    (void)entry;
    return *((OpenRoom *)context)->wanted || load_listed(context, DAILY_NAME, &(Error){0});
}

OpenRoom *room_table_open(RoomTable *table, Address from)
{
    if (!table->spare) {
        return NULL;
    }
    OpenRoom *open = NEW(OpenRoom, 1);
    do {
        uint64_t bits = 0;
        auth_random(&bits, sizeof bits);
        open->code = room_code_make(bits);
    } while (room_table_find(table, &open->code));
    open->opened_from = from;
    open->recorder =
        table->recordings ? recorder_create_for_room(table->recordings, open->code) : NULL;
    open->view = transport_switch_add_view(table->hub);
    open->room = room_create(table->spare, open->view, &table->settings,
                             &(RoomHooks){open, load_daily_again, .load_listed = load_listed});
    open->room->results = table->results;
    table->spare = NULL;
    configure_room(table, open, 0);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers */
    RESERVE(table->rooms, table->capacity, table->count + 1);
    table->rooms[table->count++] = open;
    room_table_log_as(open);
    log_info("opened from %s", address_format(from).text);
    room_table_log_as(NULL);
    return open;
}

static void finish_load(RoomTable *table)
{
    const RoomLoader *loader = &table->loader;
    OpenRoom *open = room_table_find(table, &loader->room);
    if (!*loader->room.text) {
        table->spare = loader->game;
        return;
    }
    if (!open) {
        game_destroy(loader->game);
        return;
    }
    room_table_log_as(open);
    if (!strcmp(open->wanted, loader->name) && !open->wanted_link) {
        open->wanted[0] = '\0';
    }
    room_finish_load(open->room, loader->game);
    open->load_error = loader->game ? (Error){0} : loader->error;
    if (loader->game) {
        open->day_of_daily = text_equal(loader->name, DAILY_NAME) ? loader->today : 0;
        log_info("playing %s", loader->game->scenario.name);
    } else {
        host_tell_owner(open->room->host, ROOM_COMMAND_PLAY, &loader->error);
    }
    room_table_log_as(NULL);
}

/* The rooms take turns, and the spare game has a turn among them. */
static void start_load(RoomTable *table, Day today)
{
    for (int tried = 0; tried <= table->count; tried++) {
        table->next_to_load = (table->next_to_load + 1) % (table->count + 1);
        OpenRoom *open =
            table->next_to_load < table->count ? table->rooms[table->next_to_load] : NULL;
        if (open ? *open->wanted != '\0' : !table->spare && table->limits.max_rooms > 0) {
            table->loader = (RoomLoader){.max_sheep = table->limits.max_sheep, .today = today};
            if (open) {
                table->loader.room = open->code;
                memcpy(table->loader.name, open->wanted, sizeof open->wanted);
                table->loader.link = open->wanted_link;
                open->wanted_link = NULL;
            }
            room_loader_start(&table->loader);
            return;
        }
    }
}

void room_table_update(RoomTable *table, Day today)
{
    if (task_poll(&table->loader.task)) {
        finish_load(table);
    }
    for (int i = 0; i < table->count; i++) {
        OpenRoom *open = table->rooms[i];
        if (open->day_of_daily != 0 && open->day_of_daily != today) {
            open->day_of_daily = 0;
            room_load_for_next_round(open->room, ROOM_LOAD_SAME);
        }
    }
    if (!table->loader.task.is_busy) {
        start_load(table, today);
    }
}

void room_table_record(const RoomTable *table, const Room *room, Recorder *recorder, Seconds now)
{
    const int limit = table->record_sheep;
    if (recorder && limit > 0 && room->game->flock->def.capacity > limit) {
        recorder_flush(recorder);
    } else if (recorder) {
        recorder_add_tick(recorder, room->game, host_reliable_state(room->host), now);
    }
}

typedef struct TableStep {
    const RoomTable *table;
    Seconds now;
} TableStep;

static void step_room(void *context, int index)
{
    const TableStep *step = context;
    OpenRoom *open = step->table->rooms[index];
    const Seconds start = clock_thread_time();
    open->paid_up_at = step->table->count > 1 ? fmax(open->paid_up_at, step->now) : step->now;
    room_table_log_as(open);
    room_receive(open->room, step->now);
    if (open->paid_up_at < step->now + max_debt) {
        room_tick(open->room, step->now);
        room_table_record(step->table, open->room, open->recorder, step->now);
    }
    room_table_log_as(NULL);
    open->paid_up_at += (clock_thread_time() - start) / core_share;
}

void room_table_step(RoomTable *table, Seconds now)
{
    const int cores = table->workers ? min_int(table->workers->cores, PARALLEL_MAX_THREADS) : 1;
    parallel_for(table->workers, clamp_int(table->count / ROOMS_PER_THREAD, 1, cores), table->count,
                 step_room, &(TableStep){table, now});
}

void room_table_send(RoomTable *table, Seconds now)
{
    int kept = 0;
    for (int i = 0; i < table->count; i++) {
        OpenRoom *open = table->rooms[i];
        transport_switch_forward(open->view);
        if (host_has_slots(open->room->host)) {
            table->rooms[kept++] = open;
        } else {
            close_room(table, open);
        }
    }
    table->count = kept;
    transport_flush(table->hub, now);
}
