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
    game->now = now;
    game->is_hosted = !def->address && def->port > 0;
    game->host.maps_port = def->maps_port;
    if (def->address) {
        game->status = platform_connect(def->address, &game->transport, &game->error);
        server_trust_init(&game->trust, def->address, def->consent);
        if (fingerprint_is_set(&game->trust.invite.key)) {
            free(game->address);
            game->address = memory_copy_text(invite_format_address(&game->trust.invite).text);
        }
        return game;
    }
    char farm[2 * PLAYER_NAME_SIZE];
    char name[PLAYER_NAME_SIZE];
    snprintf(farm, sizeof farm, "%s's farm", *def->name ? def->name : "Somebody");
    utf8_copy_plain(name, sizeof name, farm);
    const LocalServerDef server = {def->world,     def->port,       name,
                                   game->password, def->record,     def->waits_for_start,
                                   def->maps_port, def->serves_page};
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

static void update_roster(LiveGame *game, Seconds now)
{
    GameState *state = &game->session->game_state;
    if (game->is_hosted) {
        const int driver_count = game_state_driver_count(state);
        platform_poll_host(game->server, &game->host, driver_count != game->driver_count);
        game->driver_count = driver_count;
    } else {
        roster_from_game_state(&game->host.roster, state);
    }
    roster_notices_update(&game->notices, &game->host.roster, state, now);
}

void live_game_receive(LiveGame *game, Seconds now)
{
    game->now = now;
    if (game->status == EXIT_DONE && game->server) {
        game->status = platform_poll_server(game->server, &game->transport, &game->error);
    }
    if (game->status != EXIT_DONE || !game->transport) {
        return;
    }
    if (!game->session) {
        ConnectionDef def = {game->transport, game->address,
                             game->name,      game->password,
                             game->spectates, .timeout = game->server ? local_timeout : 0};
        if (!game->server) {
            server_trust_apply(&game->trust, &def);
        }
        game->session = session_create(&def, now);
    }
    session_receive(game->session, now);
    if (!game->server) {
        server_trust_update(&game->trust, &game->session->connection);
    }
    if (session_is_live(game->session, now) && game->session->game_state.has_round) {
        update_roster(game, now);
    }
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
