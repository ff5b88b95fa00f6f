#include "soak/soak_client.h"

static const Seconds longest_pause = 1;
static const Seconds time_to_fill = 2;

static void arrive(Player *player, const Arena *arena, Seconds now)
{
    /* Once anyone is in, the server is there, and silence is worth waiting out. */
    const ConnectionDef def = {player->transport, arena->server, player->name, arena->password,
                               .patience = arena->joins > 0 ? 60 : arena->patience};
    player->session = session_create(&def, now);
    player->herder = herder_make(TRIBE_NONE, random_next(&player->random));
    player->view.sheep_count = 0;
    player->is_playing = false;
    player->arrived_at = now;
    player->changes_at = INFINITY;
}

static int count_density(const Replica *replica)
{
    double total = 0;
    for (int row = 0; row < DENSITY_MAX_SIDE; row++) {
        for (int column = 0; column < DENSITY_MAX_SIDE; column++) {
            total += density_count(replica->density[row][column]);
        }
    }
    return replica->is_whole ? 0 : (int)fmin(total, INT32_MAX);
}

static void depart(Player *player, Arena *arena, Seconds now)
{
    Session *session = player->session;
    session_leave(session, now);
    player->snapshots += session->snapshots;
    player->mismatches += session->mismatches;
    player->time_present += now - player->arrived_at;
    arena->resumes += max_int(session->connection.welcomes - 1, 0);
    arena->density_sheep = count_density(&session->replica);
    session_destroy(session);
    player->session = NULL;
    player->changes_at = now + longest_pause * random_unit(&player->random);
}

static void write_trace(Player *player)
{
    const View *view = &player->view;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (view->has_excavator[id]) {
            trace_row(player->trace, (Tick)view->time, TRACE_EXCAVATOR, id,
                      player->session->news.players[id].tribe, view->excavators[id].position,
                      view->excavators[id].velocity);
        }
    }
    for (const ViewSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        trace_row(player->trace, (Tick)view->time, TRACE_SHEEP, sheep->id, sheep->tribe,
                  sheep->position, sheep->velocity);
    }
}

static void start_playing(Player *player, Arena *arena, Seconds now)
{
    player->is_playing = player->has_joined = true;
    player->playing_since = now;
    arena->joins++;
    histogram_add(&arena->join_seconds, now - player->arrived_at);
    if (arena->churn > 0) {
        player->changes_at = now - arena->churn * log(1 - (double)random_unit(&player->random));
    }
}

/* Looks at each whole tick that the playback clock has passed. */
static void watch(Player *player, Arena *arena, Seconds now)
{
    const Playback *playback = &player->session->playback;
    const TickTime before = playback->is_running ? playback->time : NAN;
    const double elapsed = (now - playback->shown_at) * TICK_RATE;
    TickTime time = 0;
    if (!session_time(player->session, now, &time)) {
        return;
    }
    arena->jumps += time < before || time > before + 1.25 * elapsed + 0.01;

    const Tick reached = (Tick)floor(time);
    if (reached - player->shown_tick > TICK_RATE / 2 ||
        player->shown_tick - reached > FRAME_HISTORY) {
        player->shown_tick = reached - 1;
    }
    while (player->shown_tick < reached) {
        if (!session_view(player->session, (double)++player->shown_tick, &player->view)) {
            continue;
        }
        if (!player->is_playing) {
            start_playing(player, arena, now);
        }
        if (arena->truth) {
            truth_compare(arena->truth, &player->view, &arena->errors_cm);
        }
        if (player->trace) {
            write_trace(player);
        }
    }
}

static void play(Player *player, Arena *arena, Seconds now)
{
    Session *session = player->session;
    session_receive(session, now);
    watch(player, arena, now);
    while (session_input_is_due(session, now)) {
        Intent intent = autopilot_drive(&player->herder, &arena->atlas, session, &player->view);
        session_send_input(session, &intent, now);
    }
    /* Frames go by the player's own clock, as a screen's do, so a frozen picture counts too. */
    while (player->is_playing && metronome_beat(&player->screen, now)) {
        arena->frames++;
        arena->starved_frames += session->playback.time >= (double)session->replica.newest;
        arena->tracked_sheep += player->view.sheep_count;
        if (now - player->playing_since > time_to_fill) {
            arena->least_tracked = min_int(arena->least_tracked, player->view.sheep_count);
        }
    }
}

static void meter_second(Player *player, Arena *arena, Seconds now)
{
    const Seconds span = now - player->second_began;
    if (span >= 1) {
        const int64_t bytes = player_bytes_down(player);
        arena->peak_kbit =
            fmax(arena->peak_kbit, (double)(bytes - player->second_base) * 8 / 1000 / span);
        player->second_began = now;
        player->second_base = bytes;
    }
}

void player_update(Player *player, Arena *arena, Seconds now)
{
    if (player->relay) {
        relay_pump(player->relay, now);
    }
    if (!player->session) {
        for (Event event; transport_poll(player->transport, now, &event);) {
        }
        if (!player->has_failed && !arena->is_ending && now >= player->changes_at &&
            player->transport->goodbyes_pending == 0) {
            arrive(player, arena, now);
        }
        return;
    }

    play(player, arena, now);
    meter_second(player, arena, now);
    if (player->session->connection.state == CONNECTION_ENDED) {
        player->has_failed = true;
        player->failure = player->session->connection.ending;
        player->was_dropped = player->session->connection.welcomes > 0;
        depart(player, arena, now);
    } else if (!arena->is_ending && now >= player->changes_at &&
               session_is_live(player->session, now)) {
        depart(player, arena, now);
    }
    if (player->relay) {
        relay_pump(player->relay, now);
    }
}

bool player_is_settled(const Player *player, Seconds now)
{
    return !player->session || (player->is_playing && session_is_live(player->session, now));
}

void player_finish(Player *player, Arena *arena, Seconds now)
{
    if (!player_is_settled(player, now)) {
        player->has_failed = true;
        player->was_dropped = player->session->connection.welcomes > 0;
        error_format(&player->failure,
                     player->was_dropped
                         ? "lost the connection to %s, and had not resumed by the end"
                         : "could not join %s by the end",
                     arena->server);
    }
    if (player->session) {
        depart(player, arena, now);
    }
    player->changes_at = INFINITY;
}

void player_free(Player *player)
{
    session_destroy(player->session);
    view_free(&player->view);
    transport_destroy(player->transport);
    relay_destroy(player->relay);
}

int64_t player_bytes_down(const Player *player)
{
    return player->relay ? relay_counts(player->relay).bytes_down : player->transport->bytes_in;
}
