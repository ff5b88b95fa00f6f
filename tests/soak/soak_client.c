#include "soak/soak_client.h"

#include "base/log.h"
#include "net/memory_transport.h"

static const Seconds max_rejoin_delay = 1;
static const Seconds known_server_timeout = 60; /* once any client has joined */
static const Seconds warm_up_time = 2;
static const Seconds refusal_delay = 2; /* before it asks again for a seat or a room */
static const Seconds results_time = 2;  /* for which an owner leaves the results up */
static const double stays_per_room = 5; /* a room's mean life under churn, in players' stays */

static Transport *open_transport(const SoakClient *client, const SoakDial *dial, Error *error)
{
    if (dial->memory_server) {
        const Address address = address_from_ipv4(IPV4_LOOPBACK, (uint16_t)client->number);
        return memory_transport_client(dial->memory_server, address, dial->conditions);
    }
    if (dial->web.host) {
        return websocket_client_create(&dial->web, error);
    }
    UdpClientDef udp = dial->udp;
    if (client->proxy) {
        udp.addresses = (AddressList){{udp_proxy_address(client->proxy)}, .count = 1};
    }
    return udp_transport_dial(&udp, error);
}

bool soak_client_init(SoakClient *client, const SoakShared *shared, Error *error)
{
    const SoakDial *dial = &shared->dial;
    snprintf(client->name, sizeof client->name, "Soak %d", client->number);
    auth_random(&client->identity, sizeof client->identity);
    if (!dial->memory_server && !link_simulator_is_perfect(dial->conditions) &&
        !(client->proxy = udp_proxy_create(dial->udp.addresses.items[0], dial->conditions,
                                           random_next(&client->random), error))) {
        return false;
    }
    return (client->transport = open_transport(client, dial, error)) != NULL;
}

/* A time from now with that mean, or never if it is 0. */
static Seconds random_time(SoakClient *client, Seconds mean, Seconds now)
{
    return mean > 0 ? now - mean * log(1 - (double)random_unit(&client->random)) : INFINITY;
}

static void join(SoakClient *client, SoakShared *shared, Seconds now)
{
    const ConnectionDef def = {client->transport,
                               shared->server,
                               client->name,
                               shared->password,
                               .timeout = shared->timeout,
                               .room = client->group->code,
                               .identity = client->identity};
    client->group->joining++;
    shared->joining++;
    client->welcomes = 0;
    client->session = session_create(&def, now);
    client->ai = bot_ai_make(TRIBE_NONE, random_next(&client->random));
    client->view.sheep_count = 0;
    client->is_playing = false;
    client->newest = (Arrival){0};
    client->session_start = now;
    client->changes_at = INFINITY;
}

static int count_density(const SnapshotBuffer *buffer)
{
    double total = 0;
    for (int row = 0; row < DENSITY_MAX_SIDE; row++) {
        for (int column = 0; column < DENSITY_MAX_SIDE; column++) {
            total += density_count(buffer->density[row][column]);
        }
    }
    return buffer->is_complete ? 0 : (int)fmin(total, INT32_MAX);
}

static void end_session(SoakClient *client, SoakShared *shared, Seconds now)
{
    Session *session = client->session;
    soak_group_remove(client->group, client->welcomes > 0);
    shared->joining -= client->welcomes == 0;
    client->snapshots += session->snapshot_count;
    client->mismatches += session->mismatches;
    client->time_present += now - client->session_start;
    shared->density_sheep = count_density(&session->snapshot_buffer);
    session_destroy(session);
    client->session = NULL;
    client->changes_at = now + max_rejoin_delay * random_unit(&client->random);
}

static void leave(SoakClient *client, SoakShared *shared, Seconds now)
{
    session_leave(client->session, now);
    end_session(client, shared, now);
}

/* Drops its socket with no word to the server, as when a laptop is shut. */
static void vanish(SoakClient *client, SoakShared *shared, Seconds now)
{
    end_session(client, shared, now);
    shared->vanished++;
    Transport *fresh = open_transport(client, &shared->dial, &client->failure);
    client->has_failed = !fresh;
    if (fresh) {
        client->old_bytes += client->transport->bytes_in;
        transport_destroy(client->transport);
        client->transport = fresh;
    }
}

static void write_trace(SoakClient *client)
{
    const WorldView *view = &client->view;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (view->has_excavator[id]) {
            trace_csv_row(client->trace, (Tick)view->time, TRACE_EXCAVATOR, id,
                          client->session->game_state.players[id].tribe,
                          view->excavators[id].position, view->excavators[id].velocity);
        }
    }
    for (const ViewSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        trace_csv_row(client->trace, (Tick)view->time, TRACE_SHEEP, sheep->id, sheep->tribe,
                      sheep->position, sheep->velocity);
    }
}

static void start_playing(SoakClient *client, SoakShared *shared, Seconds now)
{
    client->is_playing = client->has_joined = true;
    client->playing_since = now;
    shared->joins++;
    histogram_add(&shared->join_seconds, now - client->session_start);
    client->changes_at = random_time(client, shared->churn, now);
}

/* Samples the view at each whole tick that the interpolation clock has passed. */
static void sample_views(SoakClient *client, SoakShared *shared, Seconds now)
{
    const InterpClock *clock = &client->session->interp_clock;
    const TickTime before = clock->is_running ? clock->time : NAN;
    const double elapsed = (now - clock->shown_at) * TICK_RATE;
    TickTime time = 0;
    if (!session_time(client->session, now, &time)) {
        return;
    }
    shared->jumps += time < before || time > before + 1.25 * elapsed + 0.01;

    const Tick reached = (Tick)floor(time);
    if (reached - client->shown_tick > TICK_RATE / 2 ||
        client->shown_tick - reached > SNAPSHOT_HISTORY) {
        client->shown_tick = reached - 1;
    }
    while (client->shown_tick < reached) {
        if (!session_view(client->session, (double)++client->shown_tick, &client->view)) {
            continue;
        }
        if (!client->is_playing) {
            start_playing(client, shared, now);
        }
        if (client->group->truth) {
            ground_truth_compare(client->group->truth, &client->view,
                                 &client->session->game_state.level_info.map, &shared->errors_cm);
        }
        if (client->trace) {
            write_trace(client);
        }
    }
}

static void note_encryption(SoakClient *client, SoakShared *shared)
{
    const Connection *connection = &client->session->connection;
    client->was_plain |= connection->is_plain;
    if (connection->is_plain && shared->has_sockets && shared->password && *shared->password &&
        !shared->has_warned) {
        shared->has_warned = true;
        log_warning("the link to %s is not encrypted, so if it asks for the password, anyone "
                    "on the path can guess at that offline",
                    shared->server);
    }
}

static void measure_game_speed(SoakClient *client, SoakShared *shared, Seconds now)
{
    const SnapshotBuffer *buffer = &client->session->snapshot_buffer;
    if (!buffer->has_snapshots || buffer->newest == client->newest.tick) {
        return;
    }
    if (client->newest.at > 0 && buffer->newest > client->newest.tick) {
        shared->game_time += (double)(buffer->newest - client->newest.tick) * TICK_SECONDS;
        shared->watched_time += now - client->newest.at;
    }
    client->newest = (Arrival){buffer->newest, now};
}

static void count_tracked(const SoakClient *client, SoakShared *shared)
{
    const GameState *state = &client->session->game_state;
    const int out = map_sheep_count(&state->level_info.map) - game_state_sheep_home(state);
    const int wanted = min_int(out, SOAK_WANTED_SHEEP);
    shared->wanted_sheep += wanted;
    shared->missing_sheep += max_int(wanted - client->view.sheep_count, 0);
    shared->min_tracked = min_int(shared->min_tracked, client->view.sheep_count);
}

/* A player whose seat changes is told to reconnect, which is no sign of a bad link. */
static void note_welcome(SoakClient *client, SoakShared *shared, Seconds now)
{
    const Connection *connection = &client->session->connection;
    SoakGroup *group = client->group;
    if (client->welcomes == connection->welcomes) {
        return;
    }
    if (client->welcomes > 0) {
        shared->resumes += connection->welcome.drives == client->drives;
    } else {
        const bool is_opener = soak_group_needs_room(group);
        if (is_opener && group->truth) {
            ground_truth_clear(group->truth);
        }
        shared->joining--;
        soak_group_welcome(group, &connection->welcome,
                           random_time(client, is_opener * stays_per_room * shared->churn, now));
    }
    client->welcomes = connection->welcomes;
    client->drives = connection->welcome.drives;
    client->asked = ROOM_COMMAND_UNKNOWN;
}

/* Commands are reliable, so it gives each once. */
static void start_rounds(SoakClient *client)
{
    const RoundState *round = &client->session->game_state.round;
    const int32_t ticks_since_end = (int32_t)((uint32_t)client->newest.tick - round->end);
    RoomCommandKind kind = ROOM_COMMAND_START;
    if (round->outcome != OUTCOME_RUNNING && ticks_since_end >= results_time * TICK_RATE) {
        kind = ROOM_COMMAND_RESTART;
    } else if (round->play_state != PLAY_WAITING) {
        return;
    }
    if (kind != client->asked || round->number != client->asked_in_round) {
        client->asked = kind;
        client->asked_in_round = round->number;
        session_command(client->session, &(RoomCommand){.kind = kind});
    }
}

static BotNavData *find_nav(SoakShared *shared, const GameState *state)
{
    for (BotNavData *nav = shared->navs; nav < shared->navs + SOAK_MAX_FARMS; nav++) {
        if (nav->level_info_hash == state->level_info_hash || !nav->walls) {
            return nav;
        }
    }
    shared->last_nav = (shared->last_nav + 1) % SOAK_MAX_FARMS;
    return &shared->navs[shared->last_nav];
}

static void play(SoakClient *client, SoakShared *shared, Seconds now)
{
    Session *session = client->session;
    if (shared->joins > 0) {
        session->connection.def.timeout = known_server_timeout;
    }
    session_receive(session, now);
    note_welcome(client, shared, now);
    note_encryption(client, shared);
    measure_game_speed(client, shared, now);
    sample_views(client, shared, now);
    if (session->game_state.has_round && session_is_owner(session) &&
        session_is_live(session, now)) {
        start_rounds(client);
    }
    while (session_input_is_due(session, now)) {
        BotNavData *nav = find_nav(shared, &session->game_state);
        PlayerInput input = bot_driver_input(&client->ai, nav, session, &client->view);
        session_send_input(session, &input, now);
    }
    /* Frames go by the player's own clock, as a screen's do, so a frozen picture counts too. */
    while (client->is_playing && tick_timer_consume(&client->frame_timer, now)) {
        shared->frames++;
        shared->starved_frames +=
            session->interp_clock.time >= (double)session->snapshot_buffer.newest;
        shared->tracked_sheep += client->view.sheep_count;
        if (now - client->playing_since > warm_up_time) {
            count_tracked(client, shared);
        }
    }
}

static void measure_peak_rate(SoakClient *client, SoakShared *shared, Seconds now)
{
    const Seconds span = now - client->second_start;
    if (span >= 1) {
        const int64_t bytes = soak_client_bytes_down(client);
        shared->peak_kbit =
            fmax(shared->peak_kbit, (double)(bytes - client->second_start_bytes) * 8 / 1000 / span);
        client->second_start = now;
        client->second_start_bytes = bytes;
    }
}

static void wait_to_join(SoakClient *client, SoakShared *shared, Seconds now)
{
    const Error *obstacle = *shared->no_answer.text ? &shared->no_answer : &client->group->failure;
    if (*obstacle->text) {
        client->has_failed = true;
        client->failure = *obstacle;
    } else if (now >= client->changes_at && client->transport->disconnects_pending == 0 &&
               shared->joining < shared->max_joining && soak_group_may_join(client->group, now)) {
        join(client, shared, now);
    }
}

static void handle_ending(SoakClient *client, SoakShared *shared, Seconds now)
{
    const Connection *connection = &client->session->connection;
    SoakGroup *group = client->group;
    if (shared->churn > 0 && connection->welcomes == 0 && group->rooms_opened > 0 &&
        soak_group_expects_refusal(group, connection->disconnect_code, now)) {
        if (group->refused_since > 0) {
            shared->longest_room_wait = fmax(shared->longest_room_wait, now - group->refused_since);
        }
        leave(client, shared, now);
        client->changes_at += refusal_delay;
        return;
    }
    client->has_failed = true;
    client->failure = connection->error;
    client->was_dropped = connection->welcomes > 0;
    if (soak_group_needs_room(group)) {
        group->failure = connection->error;
    }
    if (shared->joins == 0 && *group->code.text && !connection->was_answered) {
        shared->no_answer = connection->error;
    }
    leave(client, shared, now);
}

static bool wants_to_leave(const SoakClient *client, const SoakShared *shared, Seconds now)
{
    return !shared->is_ending && client->is_playing &&
           now >= fmin(client->changes_at, client->group->empties_at) &&
           session_is_live(client->session, now) &&
           soak_group_may_leave(client->group, &client->session->game_state);
}

void soak_client_update(SoakClient *client, SoakShared *shared, Seconds now)
{
    if (client->proxy) {
        udp_proxy_poll(client->proxy, now);
    }
    if (!client->session) {
        for (NetEvent event; transport_poll(client->transport, now, &event);) {
        }
        if (!client->has_failed && !(shared->is_ending && client->has_joined)) {
            wait_to_join(client, shared, now);
        }
        return;
    }

    play(client, shared, now);
    measure_peak_rate(client, shared, now);
    if (client->session->connection.state == CONNECTION_ENDED) {
        handle_ending(client, shared, now);
    } else if (wants_to_leave(client, shared, now)) {
        if (soak_group_choose_vanish(client->group, &client->random, now)) {
            vanish(client, shared, now);
        } else {
            leave(client, shared, now);
        }
    }
    if (client->proxy) {
        udp_proxy_poll(client->proxy, now);
    }
}

bool soak_client_is_settled(const SoakClient *client, Seconds now)
{
    return client->session ? client->is_playing && session_is_live(client->session, now)
                           : client->has_joined || client->has_failed;
}

void soak_client_finish(SoakClient *client, SoakShared *shared, Seconds now)
{
    if (!soak_client_is_settled(client, now)) {
        client->has_failed = true;
        client->was_dropped = client->session && client->welcomes > 0;
        error_format(&client->failure,
                     client->was_dropped
                         ? "lost the connection to %s, and had not resumed by the end"
                         : "could not join %s by the end",
                     shared->server);
    }
    if (client->session) {
        leave(client, shared, now);
    }
    client->changes_at = INFINITY;
}

void soak_client_free(SoakClient *client)
{
    session_destroy(client->session);
    world_view_free(&client->view);
    transport_destroy(client->transport);
    udp_proxy_destroy(client->proxy);
}

int64_t soak_client_bytes_down(const SoakClient *client)
{
    return client->proxy ? udp_proxy_counts(client->proxy).bytes_down
                         : client->old_bytes + client->transport->bytes_in;
}
