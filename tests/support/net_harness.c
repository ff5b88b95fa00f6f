#include "support/net_harness.h"

#include "base/log.h"
#include "net/memory_transport.h"
#include "udp/udp_transport.h"

static const Seconds longest_wait = 120;

static Game *create_game(const RigDef *def)
{
    Error error;
    Scenario scenario;
    const char *text = def->scenario_text;
    CHECK(text ? scenario_parse(&scenario, "rig", text, strlen(text), &def->world, &error)
               : scenario_load(&scenario, &def->world, &error),
          "%s", error.text);
    Game *game = game_create_from(&scenario, &def->world, &error);
    CHECK(game, "%s", error.text);
    game->tick = game->round.start = def->first_tick;
    return game;
}

static HostSettings with_defaults(HostSettings settings)
{
    const HostSettings usual = host_default_settings();
    settings.name = settings.name ? settings.name : usual.name;
    settings.max_players = settings.max_players ? settings.max_players : usual.max_players;
    settings.max_per_address =
        settings.max_per_address ? settings.max_per_address : usual.max_per_address;
    settings.rate_kbit = settings.rate_kbit ? settings.rate_kbit : usual.rate_kbit;
    return settings;
}

Rig *rig_create(const RigDef *def)
{
    log_set_level(LOG_ERROR);
    Error error;
    Rig *rig = NEW(Rig, 1);
    rig->game = create_game(def);
    rig->now = 1 + (double)def->first_tick / TICK_RATE;
    rig->metronome.next = rig->now + RIG_STEP / 2; /* clear of the steps, and so of rounding */
    rig->address.host = ADDRESS_LOOPBACK;
    rig->transport = def->uses_sockets ? udp_listen(&rig->address, &error) : memory_net_server(1);
    CHECK(rig->transport, "%s", error.text);
    const HostSettings settings = with_defaults(def->settings);
    rig->host = host_create(rig->game, rig->transport, &settings);
    return rig;
}

static void close_link(RigLink *link)
{
    transport_destroy(link->transport);
    relay_destroy(link->relay);
}

void rig_destroy(Rig *rig)
{
    host_destroy(rig->host);
    for (int i = 0; i < rig->player_count; i++) {
        session_destroy(rig->players[i]->session);
        view_free(&rig->players[i]->view);
        close_link(&rig->players[i]->link);
        free(rig->players[i]);
    }
    for (int i = 0; i < rig->puppet_count; i++) {
        close_link(&rig->puppets[i]->link);
        free(rig->puppets[i]);
    }
    transport_destroy(rig->transport);
    game_destroy(rig->game);
    free(rig);
}

static void open_link(const Rig *rig, RigLink *link, uint32_t host)
{
    const int number = rig->player_count + rig->puppet_count;
    assert_true(number <= RIG_MOST_ENDS);
    if (rig->address.port == 0) {
        const Address address = {host ? host : ADDRESS_LOOPBACK, (uint16_t)number};
        link->transport = memory_net_client(rig->transport, address, &link->faults);
        return;
    }
    Error error;
    link->relay = relay_create(rig->address, &link->faults, (uint64_t)number, &error);
    link->transport = link->relay ? udp_client(relay_address(link->relay), &error) : NULL;
    CHECK(link->transport, "%s", error.text);
}

static void pump(const RigLink *link, Seconds now)
{
    if (link->relay) {
        relay_pump(link->relay, now);
    }
}

static void step_player(RigPlayer *player, Seconds now)
{
    pump(&player->link, now);
    if (player->is_suspended) {
        return;
    }
    Session *session = player->session;
    session_receive(session, now);
    while (session_input_is_due(session, now)) {
        session_send_input(session, &player->intent, now);
    }
    TickTime time = 0;
    player->has_view =
        session_time(session, now, &time) && session_view(session, time, &player->view);
    pump(&player->link, now);
}

static void listen_in(RigPuppet *puppet, const Event *event)
{
    Wire packet = wire_reader((Bytes){event->bytes, event->size});
    for (Message message; message_read(&packet, &message);) {
        puppet->counts[message.kind]++;
        if (message.kind == MESSAGE_CHALLENGE) {
            puppet->challenge = message.challenge;
        } else if (message.kind == MESSAGE_WELCOME) {
            puppet->welcome = message.welcome;
        } else if (message.kind == MESSAGE_SETTING_PART) {
            puppet->setting = message.part.serial;
        }
    }
}

static void step_puppet(RigPuppet *puppet, Seconds now)
{
    pump(&puppet->link, now);
    for (Event event; transport_poll(puppet->link.transport, now, &event);) {
        if (event.kind == EVENT_PACKET) {
            listen_in(puppet, &event);
        } else if (event.kind == EVENT_DISCONNECTED) {
            puppet->has_ended = true;
            puppet->goodbye = event.goodbye;
        }
    }
    pump(&puppet->link, now);
}

void rig_step(Rig *rig)
{
    rig->now += RIG_STEP;
    if (!rig->is_suspended) {
        host_receive(rig->host, rig->now);
        while (metronome_beat(&rig->metronome, rig->now)) {
            host_tick(rig->host, rig->now);
        }
    }
    for (int i = 0; i < rig->player_count; i++) {
        step_player(rig->players[i], rig->now);
    }
    for (int i = 0; i < rig->puppet_count; i++) {
        step_puppet(rig->puppets[i], rig->now);
    }
}

void rig_run(Rig *rig, Seconds duration)
{
    for (long steps = lround(duration / RIG_STEP); steps > 0; steps--) {
        rig_step(rig);
    }
}

RigPlayer *rig_join(Rig *rig, const RigPlayerDef *def)
{
    RigPlayer *player = rig->players[rig->player_count++] = NEW(RigPlayer, 1);
    player->link.faults = def->faults;
    open_link(rig, &player->link, def->host);
    const ConnectionDef connection = {.transport = player->link.transport,
                                      .server = "the rig",
                                      .name = def->name ? def->name : "",
                                      .password = def->password,
                                      .spectates = def->spectates};
    player->session = session_create(&connection, rig->now);
    return player;
}

Seconds rig_settle(Rig *rig, const RigPlayer *player)
{
    const Seconds start = rig->now;
    while (player->session->connection.state != CONNECTION_ENDED &&
           !(player->has_view && session_is_live(player->session, rig->now))) {
        CHECK(rig->now - start < longest_wait, "the player neither got in nor gave up");
        rig_step(rig);
    }
    return rig->now - start;
}

RigPlayer *rig_seat(Rig *rig, const RigPlayerDef *def)
{
    RigPlayer *player = rig_join(rig, def);
    rig_settle(rig, player);
    const Connection *connection = &player->session->connection;
    CHECK(connection->state == CONNECTION_SEATED, "%s", connection->ending.text);
    return player;
}

Machine *rig_machine(const Rig *rig, const RigPlayer *player)
{
    const int id = session_own_id(player->session);
    CHECK(id >= 0, "the player has no excavator");
    return &rig->game->fleet.machines[id];
}

RigPuppet *rig_puppet(Rig *rig, uint32_t host)
{
    RigPuppet *puppet = rig->puppets[rig->puppet_count++] = NEW(RigPuppet, 1);
    open_link(rig, &puppet->link, host);
    puppet->peer = transport_dial(puppet->link.transport, rig->now);
    assert_int_not_equal(puppet->peer, NO_PEER);
    rig_run(rig, 3 * RIG_STEP);
    return puppet;
}

void rig_puppet_send(const Rig *rig, RigPuppet *puppet, Delivery delivery, const Message *message)
{
    uint8_t bytes[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(bytes, sizeof bytes);
    assert_true(message_write(&packet, message));
    assert_false(puppet->has_ended);
    transport_send(puppet->link.transport, puppet->peer, delivery, bytes, packet.at);
    transport_flush(puppet->link.transport, rig->now);
}

void rig_puppet_greet(Rig *rig, RigPuppet *puppet, const uint8_t *token)
{
    Message message = {MESSAGE_HELLO, .hello = {.version = PROTOCOL_VERSION, .name = "Puppet"}};
    if (token) {
        memcpy(message.hello.token, token, TOKEN_SIZE);
    }
    rig_puppet_send(rig, puppet, DELIVERY_RELIABLE, &message);
    rig_run(rig, 4 * RIG_STEP);
}
