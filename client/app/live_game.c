#include "app/live_game.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/utf8.h"

enum { DISCONNECT_POLLS = 30, FIRST_SNAPSHOTS = 6 };

static const Seconds disconnect_poll_period = 0.01;
static const Seconds local_timeout = 60; /* a local server is there, however busy */

LiveGame *live_game_start(const LiveGameDef *def, Seconds now)
{
    LiveGame *game = NEW(LiveGame, 1);
    game->address = memory_copy_text(def->address ? def->address : "your own server");
    game->name = memory_copy_text(def->name);
    game->password = memory_copy_text(def->password ? def->password : "");
    game->spectates = def->spectates;
    game->started_at = now;
    if (def->address) {
        game->status = platform_connect(def->address, &game->transport, &game->error);
        return game;
    }
    char farm[2 * PLAYER_NAME_SIZE];
    char name[PLAYER_NAME_SIZE];
    snprintf(farm, sizeof farm, "%s's farm", *def->name ? def->name : "Somebody");
    utf8_copy_plain(name, sizeof name, farm);
    const LocalServerDef server = {def->world,     def->port,   name,
                                   game->password, def->record, def->waits_for_start};
    game->server = platform_start_server(&server, &game->error);
    game->status = game->server ? EXIT_DONE : EXIT_FAILED;
    return game;
}

void live_game_end(LiveGame *game)
{
    if (!game) {
        return;
    }
    if (game->session) {
        session_leave(game->session, game->now);
        for (int i = 0; i < DISCONNECT_POLLS && game->transport->disconnects_pending > 0; i++) {
            platform_wait(game->transport, disconnect_poll_period);
            session_receive(game->session, game->now += disconnect_poll_period);
        }
    }
    session_destroy(game->session);
    transport_destroy(game->transport);
    platform_stop_server(game->server);
    world_view_free(&game->view);
    free(game->address);
    free(game->name);
    free(game->password);
    free(game);
}

void live_game_receive(LiveGame *game, Seconds now)
{
    game->now = now;
    if (game->status == EXIT_DONE && game->server) {
        game->status = platform_poll_server(game->server, &game->transport, &game->error);
    }
    /* Wait for a later clock reading, so that a slow name look-up does not use up the timeout. */
    if (game->status != EXIT_DONE || !game->transport || now <= game->started_at) {
        return;
    }
    if (!game->session) {
        const ConnectionDef def = {game->transport, game->address,
                                   game->name,      game->password,
                                   game->spectates, .timeout = game->server ? local_timeout : 0};
        game->session = session_create(&def, now);
    }
    session_receive(game->session, now);
    if (game->session->connection.state == CONNECTION_ENDED) {
        game->status = EXIT_FAILED;
        game->error = game->session->connection.error;
    }
}

void live_game_send(LiveGame *game, ControlSampler *sampler, PlayerInput input, Seconds now)
{
    while (game->session && session_input_is_due(game->session, now)) {
        input.controls = control_sampler_take(sampler);
        session_send_input(game->session, &input, now);
    }
}

bool live_game_update_view(LiveGame *game, Controls controls, Seconds now)
{
    Session *session = game->session;
    TickTime time = 0;
    if (!session || !session_time(session, now, &time) || !session->game_state.has_round) {
        return false;
    }
    /* Each snapshot holds half of the sheep, so wait for several. */
    if (session->snapshot_count >= FIRST_SNAPSHOTS && session_view(session, time, &game->view)) {
        game->viewed_generation = session->game_state.level_generation;
    }
    const int own = session_own_id(session);
    if (own >= 0) {
        game->view.has_excavator[own] = true;
        game->view.excavators[own] = session_own_excavator(session, controls, now);
    }
    return game->viewed_generation == session->game_state.level_generation;
}
