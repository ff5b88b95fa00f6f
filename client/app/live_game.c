#include "app/live_game.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "udp/resolve.h"
#include "udp/udp_transport.h"

enum { FAREWELL_STEPS = 30, FIRST_SNAPSHOTS = 6 };

static const Seconds farewell_step = 0.01;
static const Seconds own_timeout = 60; /* it is there, however busy */

static void start_session(LiveGame *live_game, Seconds now)
{
    live_game->transport = udp_transport_client(live_game->server_address, &live_game->ending);
    if (!live_game->transport) {
        live_game->status = EXIT_FAILED;
        return;
    }
    const ConnectionDef def = {live_game->transport, live_game->address,
                               live_game->name,      live_game->password,
                               live_game->spectates, live_game_is_own(live_game) ? own_timeout : 0};
    live_game->session = session_create(&def, now);
}

LiveGame *live_game_start(const LiveGameDef *def, Seconds now)
{
    LiveGame *live_game = NEW(LiveGame, 1);
    live_game->address = memory_copy_text(def->address ? def->address : "your own server");
    live_game->name = memory_copy_text(def->name);
    live_game->password = memory_copy_text(def->password);
    live_game->spectates = def->spectates;
    live_game->started_at = now;
    if (def->address) {
        live_game->status = resolve_address(def->address, DEFAULT_PORT, &live_game->server_address,
                                            &live_game->ending);
        return live_game;
    }
    char farm[2 * PLAYER_NAME_SIZE];
    char name[PLAYER_NAME_SIZE];
    snprintf(farm, sizeof farm, "%s's farm", *def->name ? def->name : "Somebody");
    utf8_copy_plain(name, sizeof name, farm);
    const LocalServerDef own = {def->world, def->port, name, live_game->password};
    live_game->status =
        local_server_start(&live_game->server, &own, &live_game->ending) ? EXIT_DONE : EXIT_FAILED;
    return live_game;
}

void live_game_end(LiveGame *live_game)
{
    if (!live_game) {
        return;
    }
    Seconds now = live_game->now;
    if (live_game->session) {
        session_leave(live_game->session, now);
        for (int i = 0; i < FAREWELL_STEPS && live_game->transport->disconnects_pending > 0; i++) {
            udp_transport_wait(live_game->transport, farewell_step);
            session_receive(live_game->session, now += farewell_step);
        }
    }
    session_destroy(live_game->session);
    transport_destroy(live_game->transport);
    subprocess_free(&live_game->server);
    world_view_free(&live_game->view);
    free(live_game->address);
    free(live_game->name);
    free(live_game->password);
    free(live_game);
}

void live_game_receive(LiveGame *live_game, Seconds now)
{
    live_game->now = now;
    if (live_game->status == EXIT_DONE && live_game_is_own(live_game)) {
        subprocess_poll(&live_game->server, 0);
        if (live_game->server.status != SUBPROCESS_RUNNING) {
            live_game->status = local_server_explain(&live_game->server, &live_game->ending);
        } else if (!live_game->session &&
                   local_server_address(&live_game->server, &live_game->server_address)) {
            start_session(live_game, now);
        }
    }
    /* Not until the clock has been read again, so that a slow look-up uses up no patience. */
    if (live_game->status == EXIT_DONE && !live_game_is_own(live_game) && !live_game->session &&
        now > live_game->started_at) {
        start_session(live_game, now);
    }
    if (live_game->status == EXIT_DONE && live_game->session) {
        session_receive(live_game->session, now);
        if (live_game->session->connection.state == CONNECTION_ENDED) {
            live_game->status = EXIT_FAILED;
            live_game->ending = live_game->session->connection.ending;
        }
    }
}

void live_game_send(LiveGame *live_game, ControlSampler *sampler, PlayerInput player_input,
                    Seconds now)
{
    while (live_game->session && session_input_is_due(live_game->session, now)) {
        player_input.controls = control_sampler_take(sampler);
        session_send_input(live_game->session, &player_input, now);
    }
}

bool live_game_update_view(LiveGame *live_game, Controls controls, Seconds now)
{
    Session *session = live_game->session;
    TickTime time = 0;
    if (!session || !session_time(session, now, &time) || !session->game_state.has_round) {
        return false;
    }
    /* A snapshot holds half of the sheep, so the very first picture would be half empty. */
    if (session->snapshots >= FIRST_SNAPSHOTS && session_view(session, time, &live_game->view)) {
        live_game->viewed_generation = session->game_state.level_generation;
    }
    const int own = session_own_id(session);
    if (own >= 0) {
        live_game->view.has_excavator[own] = true;
        live_game->view.excavators[own] = session_own(session, controls, now);
    }
    return live_game->viewed_generation == session->game_state.level_generation;
}
