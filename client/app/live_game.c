#include "app/live_game.h"

#include <stdio.h>

#include "app/join_links.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "local/scenario_catalog.h"
#include "profile/replays.h"
#include "profile/secret.h"

enum { DISCONNECT_POLLS = 30, FIRST_SNAPSHOTS = 6 };

static const Seconds disconnect_poll_period = 0.01;
static const Seconds local_timeout = 60; /* the player's own server is there, however busy */
/* A slow phone stalls for seconds over its first frame, while its WebSocket waits to open. */
static const Seconds page_timeout = 20;

static void start_joining(LiveGame *game, const LiveGameDef *def)
{
    const char *address = def->address;
    InviteText direct;
    game->is_in_browser = def->page_url != NULL;
    if (invite_parse_link(def->page_url ? def->page_url : address, DEFAULT_PORT, &game->link,
                          &(Error){0}) &&
        !def->page_url && strpbrk(address, "/?#")) {
        /* A page at a web server's port is behind a proxy, which passes no UDP. */
        Invite server = game->link.server;
        server.port = game->link.is_web && (server.port == 80 || server.port == 443) ? DEFAULT_PORT
                                                                                     : server.port;
        direct = invite_format(&server);
        address = direct.text;
        free(game->address);
        game->address = memory_copy_text(invite_format_address(&server).text);
    }
    game->status = platform_connect(address, &game->transport, &game->error);
    server_trust_init(&game->trust, address, def->consent);
    game->room = def->room;
    game->list = def->list;
    if (game->list) {
        game->list->is_whole = false;
    }
}

static void start_hosting(LiveGame *game, const LiveGameDef *def)
{
    char farm[2 * PLAYER_NAME_SIZE];
    char name[PLAYER_NAME_SIZE];
    snprintf(farm, sizeof farm, "%s's farm", *def->name ? def->name : "Somebody");
    utf8_copy_plain(name, sizeof name, farm);
    const int sheep = def->world->sheep;
    ScenarioSummary summary = {0};
    if (def->records && scenario_catalog_read(def->world->scenario, &summary, &(Error){0}) &&
        (sheep > 0 ? sheep : summary.sheep) <= REPLAYS_MAX_SHEEP) {
        game->recording = replays_make_room("hosted"); /* it may go on to other farms */
    }
    map_free(&summary.map);
    game->host.maps_port = def->maps_port;
    const HostedServerDef server = {def->world,     def->port,         name,
                                    game->password, game->owner_token, game->recording.text,
                                    def->maps_port, def->serves_page};
    game->server = platform_start_server(&server, &game->error);
    game->status = game->server ? EXIT_DONE : EXIT_FAILED;
}

LiveGame *live_game_start(const LiveGameDef *def, Seconds now)
{
    LiveGame *game = NEW(LiveGame, 1);
    game->address = memory_copy_text(def->address ? def->address : "your own server");
    game->name = memory_copy_text(def->name);
    game->password = memory_copy_text(def->password ? def->password : "");
    game->spectates = def->spectates;
    game->now = now;
    if (def->address) {
        start_joining(game, def);
        return game;
    }
    /* Printable, as it goes in a server's environment. */
    auth_random(game->owner_token, TOKEN_SIZE);
    for (int i = 0; i < TOKEN_SIZE; i++) {
        game->owner_token[i] = (char)('0' + (game->owner_token[i] & 63));
    }
    if (def->port > 0) {
        start_hosting(game, def);
    } else {
        game->local = local_game_create(
            &(LocalGameDef){def->world, def->waits_for_start, def->records, game->owner_token});
    }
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
    local_game_destroy(game->local);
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
    roster_from_game_state(&game->host.roster, state, game->session->connection.welcome.id != 0);
    roster_notices_update(&game->notices, &game->host.roster, state, now);
}

static void start_session(LiveGame *game, Seconds now)
{
    ConnectionDef def = {game->transport,
                         game->address,
                         game->name,
                         game->password,
                         .spectates = game->spectates,
                         .room = game->room,
                         .list = game->list};
    Error error;
    def.secret = game->local ? NULL : &game->secret;
    if (def.secret && !secret_load(&game->secret, &error)) {
        error_format(&game->trust.failure, "storing your identity: %s", error.text);
        log_warning("%s", game->trust.failure.text);
    }
    if (live_game_is_own(game)) {
        def.timeout = local_timeout;
        memcpy(def.token, game->owner_token, TOKEN_SIZE);
    } else {
        def.timeout = game->is_in_browser ? page_timeout : 0;
        server_trust_apply(&game->trust, &def);
    }
    if (game->local) {
        game->recording = local_game_recording(game->local);
    }
    game->session = session_create(&def, now);
}

void live_game_receive(LiveGame *game, Seconds now)
{
    game->now = now;
    if (game->local && !local_game_poll(game->local, now, &game->transport, &game->error)) {
        game->status = EXIT_USAGE;
    } else if (game->server && game->status == EXIT_DONE) {
        game->status =
            platform_poll_server(game->server, &game->transport, &game->host, &game->error);
    }
    if (game->status != EXIT_DONE || !game->transport) {
        return;
    }
    if (!game->session) {
        start_session(game, now);
    }
    const Connection *connection = &game->session->connection;
    const int welcomes = connection->welcomes;
    session_receive(game->session, now);
    if (!live_game_is_own(game)) {
        server_trust_update(&game->trust, connection);
    }
    if (!live_game_is_own(game) && connection->welcomes != welcomes) {
        join_links_make(&game->host, &game->link, connection, !game->is_in_browser);
    }
    if (session_is_live(game->session, now) && game->session->game_state.has_round) {
        update_roster(game, now);
    }
    if (game->session->connection.state == CONNECTION_ENDED) {
        game->status = EXIT_FAILED;
        game->error = connection->error;
        /* There, a new room is no remedy. */
        if (disconnect_is(connection->disconnect_code, DISCONNECT_NO_ROOMS)) {
            game->error.code = ERROR_OTHER;
        }
    }
}

void live_game_send(LiveGame *game, ControlSampler *sampler, PlayerInput input, Seconds now)
{
    while (game->session && session_input_is_due(game->session, now)) {
        if (game->new_rule.kind == ROOM_COMMAND_SET_RULE) {
            session_command(game->session, &game->new_rule);
            game->new_rule = (RoomCommand){0};
        }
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
