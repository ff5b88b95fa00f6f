#include "soak/soak_client.h"

#include "base/log.h"

static const Seconds max_rejoin_delay = 1;
static const Seconds known_server_timeout = 60; /* once any client has joined */
static const Seconds warm_up_time = 2;

static void join(SoakClient *client, const SoakShared *shared, Seconds now)
{
    const ConnectionDef def = {client->transport, shared->server, client->name, shared->password,
                               .timeout = shared->timeout};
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

static void leave(SoakClient *client, SoakShared *shared, Seconds now)
{
    Session *session = client->session;
    session_leave(session, now);
    client->snapshots += session->snapshot_count;
    client->mismatches += session->mismatches;
    client->time_present += now - client->session_start;
    shared->resumes += max_int(session->connection.welcomes - 1, 0);
    shared->density_sheep = count_density(&session->snapshot_buffer);
    session_destroy(session);
    client->session = NULL;
    client->changes_at = now + max_rejoin_delay * random_unit(&client->random);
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
    if (shared->churn > 0) {
        client->changes_at = now - shared->churn * log(1 - (double)random_unit(&client->random));
    }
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
        if (shared->truth) {
            ground_truth_compare(shared->truth, &client->view, &shared->errors_cm);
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

static void play(SoakClient *client, SoakShared *shared, Seconds now)
{
    Session *session = client->session;
    if (shared->joins > 0) {
        session->connection.def.timeout = known_server_timeout;
    }
    session_receive(session, now);
    note_encryption(client, shared);
    measure_game_speed(client, shared, now);
    sample_views(client, shared, now);
    while (session_input_is_due(session, now)) {
        PlayerInput input = bot_driver_input(&client->ai, &shared->nav, session, &client->view);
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

void soak_client_update(SoakClient *client, SoakShared *shared, Seconds now)
{
    if (client->proxy) {
        udp_proxy_poll(client->proxy, now);
    }
    if (!client->session) {
        for (NetEvent event; transport_poll(client->transport, now, &event);) {
        }
        if (!client->has_failed && !shared->is_ending && now >= client->changes_at &&
            client->transport->disconnects_pending == 0) {
            join(client, shared, now);
        }
        return;
    }

    play(client, shared, now);
    measure_peak_rate(client, shared, now);
    if (client->session->connection.state == CONNECTION_ENDED) {
        client->has_failed = true;
        client->failure = client->session->connection.error;
        client->was_dropped = client->session->connection.welcomes > 0;
        leave(client, shared, now);
    } else if (!shared->is_ending && now >= client->changes_at &&
               session_is_live(client->session, now)) {
        leave(client, shared, now);
    }
    if (client->proxy) {
        udp_proxy_poll(client->proxy, now);
    }
}

bool soak_client_is_settled(const SoakClient *client, Seconds now)
{
    return !client->session || (client->is_playing && session_is_live(client->session, now));
}

void soak_client_finish(SoakClient *client, SoakShared *shared, Seconds now)
{
    if (!soak_client_is_settled(client, now)) {
        client->has_failed = true;
        client->was_dropped = client->session->connection.welcomes > 0;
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
    return client->proxy ? udp_proxy_counts(client->proxy).bytes_down : client->transport->bytes_in;
}
