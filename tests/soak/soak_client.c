#include "soak/soak_client.h"

static const Seconds longest_pause = 1;
static const Seconds time_to_fill = 2;

static void arrive(SoakClient *player, const SoakShared *shared, Seconds now)
{
    /* Once anyone is in, the server is there, and silence is worth waiting out. */
    const ConnectionDef def = {player->transport, shared->server, player->name, shared->password,
                               .timeout = shared->joins > 0 ? 60 : shared->timeout};
    player->session = session_create(&def, now);
    player->ai = bot_ai_make(TRIBE_NONE, random_next(&player->random));
    player->view.sheep_count = 0;
    player->is_playing = false;
    player->arrived_at = now;
    player->changes_at = INFINITY;
}

static int count_density(const SnapshotBuffer *snapshot_buffer)
{
    double total = 0;
    for (int row = 0; row < DENSITY_MAX_SIDE; row++) {
        for (int column = 0; column < DENSITY_MAX_SIDE; column++) {
            total += density_count(snapshot_buffer->density[row][column]);
        }
    }
    return snapshot_buffer->is_complete ? 0 : (int)fmin(total, INT32_MAX);
}

static void depart(SoakClient *player, SoakShared *shared, Seconds now)
{
    Session *session = player->session;
    session_leave(session, now);
    player->snapshots += session->snapshots;
    player->mismatches += session->mismatches;
    player->time_present += now - player->arrived_at;
    shared->resumes += max_int(session->connection.welcomes - 1, 0);
    shared->density_sheep = count_density(&session->snapshot_buffer);
    session_destroy(session);
    player->session = NULL;
    player->changes_at = now + longest_pause * random_unit(&player->random);
}

static void write_trace(SoakClient *player)
{
    const WorldView *view = &player->view;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (view->has_excavator[id]) {
            trace_csv_row(player->trace, (Tick)view->time, TRACE_EXCAVATOR, id,
                          player->session->game_state.players[id].tribe,
                          view->excavators[id].position, view->excavators[id].velocity);
        }
    }
    for (const ViewSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        trace_csv_row(player->trace, (Tick)view->time, TRACE_SHEEP, sheep->id, sheep->tribe,
                      sheep->position, sheep->velocity);
    }
}

static void start_playing(SoakClient *player, SoakShared *shared, Seconds now)
{
    player->is_playing = player->has_joined = true;
    player->playing_since = now;
    shared->joins++;
    histogram_add(&shared->join_seconds, now - player->arrived_at);
    if (shared->churn > 0) {
        player->changes_at = now - shared->churn * log(1 - (double)random_unit(&player->random));
    }
}

/* Looks at each whole tick that the playback clock has passed. */
static void watch(SoakClient *player, SoakShared *shared, Seconds now)
{
    const InterpClock *interp_clock = &player->session->interp_clock;
    const TickTime before = interp_clock->is_running ? interp_clock->time : NAN;
    const double elapsed = (now - interp_clock->shown_at) * TICK_RATE;
    TickTime time = 0;
    if (!session_time(player->session, now, &time)) {
        return;
    }
    shared->jumps += time < before || time > before + 1.25 * elapsed + 0.01;

    const Tick reached = (Tick)floor(time);
    if (reached - player->shown_tick > TICK_RATE / 2 ||
        player->shown_tick - reached > SNAPSHOT_HISTORY) {
        player->shown_tick = reached - 1;
    }
    while (player->shown_tick < reached) {
        if (!session_view(player->session, (double)++player->shown_tick, &player->view)) {
            continue;
        }
        if (!player->is_playing) {
            start_playing(player, shared, now);
        }
        if (shared->truth) {
            ground_truth_compare(shared->truth, &player->view, &shared->errors_cm);
        }
        if (player->trace) {
            write_trace(player);
        }
    }
}

static void play(SoakClient *player, SoakShared *shared, Seconds now)
{
    Session *session = player->session;
    session_receive(session, now);
    watch(player, shared, now);
    while (session_input_is_due(session, now)) {
        PlayerInput player_input =
            bot_driver_input(&player->ai, &shared->nav, session, &player->view);
        session_send_input(session, &player_input, now);
    }
    /* Frames go by the player's own clock, as a screen's do, so a frozen picture counts too. */
    while (player->is_playing && tick_timer_consume(&player->screen, now)) {
        shared->frames++;
        shared->starved_frames +=
            session->interp_clock.time >= (double)session->snapshot_buffer.newest;
        shared->tracked_sheep += player->view.sheep_count;
        if (now - player->playing_since > time_to_fill) {
            shared->min_tracked = min_int(shared->min_tracked, player->view.sheep_count);
        }
    }
}

static void meter_second(SoakClient *player, SoakShared *shared, Seconds now)
{
    const Seconds span = now - player->second_began;
    if (span >= 1) {
        const int64_t bytes = soak_client_bytes_down(player);
        shared->peak_kbit =
            fmax(shared->peak_kbit, (double)(bytes - player->second_base) * 8 / 1000 / span);
        player->second_began = now;
        player->second_base = bytes;
    }
}

void soak_client_update(SoakClient *player, SoakShared *shared, Seconds now)
{
    if (player->proxy) {
        udp_proxy_poll(player->proxy, now);
    }
    if (!player->session) {
        for (NetEvent event; transport_poll(player->transport, now, &event);) {
        }
        if (!player->has_failed && !shared->is_ending && now >= player->changes_at &&
            player->transport->disconnects_pending == 0) {
            arrive(player, shared, now);
        }
        return;
    }

    play(player, shared, now);
    meter_second(player, shared, now);
    if (player->session->connection.state == CONNECTION_ENDED) {
        player->has_failed = true;
        player->failure = player->session->connection.ending;
        player->was_dropped = player->session->connection.welcomes > 0;
        depart(player, shared, now);
    } else if (!shared->is_ending && now >= player->changes_at &&
               session_is_live(player->session, now)) {
        depart(player, shared, now);
    }
    if (player->proxy) {
        udp_proxy_poll(player->proxy, now);
    }
}

bool soak_client_is_settled(const SoakClient *player, Seconds now)
{
    return !player->session || (player->is_playing && session_is_live(player->session, now));
}

void soak_client_finish(SoakClient *player, SoakShared *shared, Seconds now)
{
    if (!soak_client_is_settled(player, now)) {
        player->has_failed = true;
        player->was_dropped = player->session->connection.welcomes > 0;
        error_format(&player->failure,
                     player->was_dropped
                         ? "lost the connection to %s, and had not resumed by the end"
                         : "could not join %s by the end",
                     shared->server);
    }
    if (player->session) {
        depart(player, shared, now);
    }
    player->changes_at = INFINITY;
}

void soak_client_free(SoakClient *player)
{
    session_destroy(player->session);
    world_view_free(&player->view);
    transport_destroy(player->transport);
    udp_proxy_destroy(player->proxy);
}

int64_t soak_client_bytes_down(const SoakClient *player)
{
    return player->proxy ? udp_proxy_counts(player->proxy).bytes_down : player->transport->bytes_in;
}
