/* Any bytes as packets, in both directions, into a real host and a real session that are playing
 * together. Neither may crash, and a second player on the same host must not be disturbed.
 * With an odd first byte the victim owns a room, with a guest in it, and the bystander another. */
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "fuzz/fuzz.h"
#include "net/memory_transport.h"
#include "session/session.h"
#include "soak/own_rooms.h"
#include "udp/packet_filter.h"

enum { VICTIM, BYSTANDER, GUEST, PLAYERS };
enum { MAX_PIECES = 24, MAX_ROOMS = 4, SEATS = 2 };

typedef enum Route { TO_HOST, TO_SESSION, FROM_STRANGER, AS_LEVEL_INFO } Route;

static const char world[] =
    "[field]\nsize = 30 20\n[flock a]\ncount = 6\n[obstacle b]\npoints = 5 5, 8 5, 5 8\n"
    "[obstacle c]\nposition = -8 4\n";

typedef struct Fixture {
    Room *room;      /* the server's own game */
    OwnRooms *rooms; /* NULL if the players are in that */
    Transport *server, *clients[PLAYERS], *stranger;
    Session *sessions[PLAYERS]; /* NULL for one that has not come */
    WorldView view;
    Seconds now;
} Fixture;

static const LinkConditions perfect;

static Game *create_game(void)
{
    const WorldOptions options = world_options_default();
    Scenario scenario;
    Error error;
    fuzz_require(scenario_parse(&scenario, "fuzz", world, sizeof world - 1, &options, &error));
    return game_create(&scenario, &options, NULL, &error);
}

static void check_room(Host *host)
{
    const int owner = host_room_state(host)->owner;
    fuzz_require(host_driver_count(host) <= SEATS && (owner == 0 || host_player_name(host, owner)));
    for (int id = 1; id <= MAX_PIECES + PLAYERS; id++) {
        const char *name = host_player_name(host, id);
        for (int other = 1; name && other < id; other++) {
            const char *other_name = host_player_name(host, other);
            fuzz_require(!other_name || !text_equal(name, other_name));
        }
    }
}

/* Rooms open with the small world, which is quicker to load than a farm. */
static void serve_rooms(Fixture *fixture)
{
    RoomTable *table = fixture->rooms->table;
    table->spare = table->spare ? table->spare : create_game();
    own_rooms_receive(fixture->rooms, fixture->room, true, fixture->now);
    for (int i = 0; i < table->count; i++) {
        table->rooms[i]->paid_up_at = 0; /* or a slow build would skip ticks */
    }
    own_rooms_tick(fixture->rooms, fixture->now);
    fuzz_require(table->count <= MAX_ROOMS);
    for (int i = 0; i < table->count; i++) {
        check_room(table->rooms[i]->room->host);
    }
}

static const Game *game_of(const Fixture *fixture, int player)
{
    if (!fixture->rooms) {
        return fixture->room->game;
    }
    const OpenRoom *open =
        room_table_find(fixture->rooms->table, &fixture->sessions[player]->connection.welcome.room);
    fuzz_require(open);
    return open->room->game;
}

static void play_tick(Fixture *fixture)
{
    fixture->now += TICK_SECONDS;
    if (fixture->rooms) {
        serve_rooms(fixture);
    } else {
        room_receive(fixture->room, fixture->now);
    }
    room_tick(fixture->room, fixture->now);
    for (int i = 0; i < PLAYERS && fixture->sessions[i]; i++) {
        Session *session = fixture->sessions[i];
        const PlayerInput input = {.controls = {.drive = CONTROL_FULL}};
        TickTime time = 0;
        session_receive(session, fixture->now);
        while (session_input_is_due(session, fixture->now)) {
            session_send_input(session, &input, fixture->now);
        }
        if (session_time(session, fixture->now, &time) &&
            session_view(session, time, &fixture->view) && session_own_id(session) >= 0) {
            fuzz_require(
                isfinite(session_own_excavator(session, input.controls, fixture->now).position.x));
        }
    }
}

/* Random bytes are seldom valid level info, so they are XORed into a real one. */
static void try_level_info(const Fixture *fixture, Bytes changes)
{
    Bytes bytes = level_info_encode(&fixture->sessions[BYSTANDER]->game_state.level_info);
    for (size_t i = 0; i < changes.size; i++) {
        ((uint8_t *)bytes.start)[i] ^= changes.start[i];
    }
    LevelInfo level_info;
    if (level_info_decode(&level_info, (Bytes){bytes.start, bytes.size + changes.size})) {
        Walls *walls = walls_create(&level_info.map);
        Excavator excavator = {.left_track = 5, .right_track = 5};
        excavator_step(&excavator, (Controls){0}, walls, NULL, 0);
        fuzz_require(isfinite(excavator.position.x));
        walls_destroy(walls);
        map_free(&level_info.map);
    }
    free((void *)bytes.start);
}

static Message room_message(const Fixture *fixture, int choice)
{
    const RoomCode code = fixture->sessions[VICTIM]->connection.welcome.room;
    Hello hello = {PROTOCOL_VERSION, .name = "name", .has_room_fields = true, .room = code};
    Hello watcher = hello;
    Hello guest = hello;
    Hello opener = hello;
    Hello lister = hello;
    watcher.spectates = lister.lists_rooms = true;
    memcpy(guest.token, fixture->sessions[GUEST]->connection.welcome.token, TOKEN_SIZE);
    opener.room = (RoomCode){ROOM_CODE_NEW};
    const Message messages[] = {
        {MESSAGE_HELLO, .hello = hello},
        {MESSAGE_HELLO, .hello = watcher},
        {MESSAGE_HELLO, .hello = guest},
        {MESSAGE_HELLO, .hello = opener},
        {MESSAGE_HELLO, .hello = lister},
        {MESSAGE_COMMAND, .command.kind = ROOM_COMMAND_START},
        {MESSAGE_COMMAND, .command = {ROOM_COMMAND_PLAY, .text = "lesson"}},
        {MESSAGE_COMMAND, .command = {ROOM_COMMAND_BOTS, .number = 2}},
        {MESSAGE_COMMAND, .command = {ROOM_COMMAND_KICK, 2, "name 2"}},
        {MESSAGE_COMMAND, .command = {ROOM_COMMAND_SET_RULE, .text = "fear.radius=5"}},
        {MESSAGE_COMMAND, .command = {ROOM_COMMAND_PUBLIC, .number = 1}},
        {MESSAGE_COMMAND, .command.kind = ROOM_COMMAND_DRIVE},
        {MESSAGE_COMMAND, .command = {ROOM_COMMAND_FARM, .text = "#farm=v1-"}},
        {MESSAGE_ROOM, .room = {1, .code = code}},
        {MESSAGE_ROSTER_ENTRY, .roster_entry = {1, .is_present = true, .name = "name"}},
        {MESSAGE_COMMAND_REPLY, .reply.text = "text"},
        {MESSAGE_ROOM_LISTING, .listing.code = code},
    };
    return messages[choice % COUNT_OF(messages)];
}

/* Random bytes are seldom a valid message either, so they can be XORed into a real one. */
static Bytes mutate_message(const Fixture *fixture, int choice, Bytes changes, Wire packet)
{
    const Session *victim = fixture->sessions[VICTIM];
    const Bytes filler = {(const uint8_t *)world, 16};
    const uint8_t serial = victim->game_state.serial;
    const Message messages[] = {
        {MESSAGE_HELLO, .hello = {PROTOCOL_VERSION, .name = "name"}},
        {.kind = MESSAGE_PROOF},
        {MESSAGE_SAY, .chat.text = "text"},
        {MESSAGE_INPUT, .input = {serial,
                                  {true, true},
                                  .sequence = victim->prediction.sequence,
                                  .control_count = 2,
                                  .has_pointer = true,
                                  .has_focus = true}},
        {MESSAGE_WELCOME, .welcome.server_name = "name"},
        {MESSAGE_LEVEL_INFO_CHUNK, .level_chunk = {2, 32, 0, filler}},
        {.kind = MESSAGE_RULES},
        {.kind = MESSAGE_ROUND},
        {MESSAGE_PLAYER, .player.name = "name"},
        {.kind = MESSAGE_SCORE},
        {MESSAGE_CHAT, .chat = {"name", "text"}},
        {MESSAGE_SNAPSHOT, .snapshot = {(uint32_t)fixture->room->game->tick + 1,
                                        .level_serial = serial, .has_own = true, .delta = filler}},
        {MESSAGE_DENSITY, .density.cells = filler},
    };
    const Message message =
        fixture->rooms ? room_message(fixture, choice) : messages[choice % COUNT_OF(messages)];
    fuzz_require(message_write(&packet, &message));
    for (size_t i = 0; i < changes.size; i++) {
        packet.out[MESSAGE_HEADER_SIZE + i] ^= changes.start[i];
    }
    return wire_written(&packet);
}

static void inject(Fixture *fixture, Bytes piece)
{
    const Route route = piece.start[0] % 4;
    const Delivery delivery = piece.start[0] & 4 ? DELIVERY_RELIABLE : DELIVERY_UNRELIABLE;
    const PeerId victim = fixture->sessions[VICTIM]->connection.peer;
    uint8_t buffer[TRANSPORT_MAX_PACKET] = {0};
    Bytes bytes = {piece.start + 1, piece.size - 1};
    packet_filter_check(bytes.start, bytes.size);
    if (route != AS_LEVEL_INFO && piece.start[0] & 8) {
        bytes =
            mutate_message(fixture, piece.start[0] >> 4, bytes, wire_writer(buffer, sizeof buffer));
    }
    if (route == AS_LEVEL_INFO) {
        try_level_info(fixture, bytes);
    } else if (route == FROM_STRANGER) {
        transport_send(fixture->stranger, transport_connect(fixture->stranger, fixture->now),
                       DELIVERY_RELIABLE, bytes.start, bytes.size);
    } else if (victim != NO_PEER) {
        transport_send(route == TO_HOST ? fixture->clients[VICTIM] : fixture->server, victim,
                       delivery, bytes.start, bytes.size);
    }
}

static void join(Fixture *fixture, int player, RoomCode room)
{
    Transport *transport = fixture->clients[player] =
        memory_transport_client(fixture->server, address_from_ipv4(IPV4_LOOPBACK, 1), &perfect);
    fixture->sessions[player] =
        session_create(&(ConnectionDef){transport, "host", "name", .room = room}, fixture->now);
    while (!session_is_live(fixture->sessions[player], fixture->now)) {
        play_tick(fixture);
    }
}

static void set_up(Fixture *fixture, bool has_rooms)
{
    const HostSettings settings = host_default_settings();
    fixture->server = memory_transport_server(1, TRANSPORT_MAX_PEERS);
    fixture->stranger = memory_transport_client(fixture->server, address_from_ipv4(1, 1), &perfect);
    if (!has_rooms) {
        fixture->room = room_create(create_game(), fixture->server, &settings, NULL);
        join(fixture, VICTIM, (RoomCode){""});
        join(fixture, BYSTANDER, (RoomCode){""});
        return;
    }
    OwnRooms *rooms = fixture->rooms =
        own_rooms_create(fixture->server, NULL, &settings, 0, NULL, 1);
    room_table_configure(rooms->table, &(RoomLimits){MAX_ROOMS, 1, SEATS, 100}, &settings, 0);
    fixture->room = room_create(create_game(), rooms->hub, &settings, NULL);
    host_set_router(fixture->room->host, room_router_handler(&rooms->router));
    join(fixture, VICTIM, (RoomCode){ROOM_CODE_NEW});
    join(fixture, BYSTANDER, (RoomCode){ROOM_CODE_NEW});
    join(fixture, GUEST, fixture->sessions[VICTIM]->connection.welcome.room);
}

/* Everyone falls silent. The server misses them, and later gives up their slots. */
static void check_rooms_close(Fixture *fixture)
{
    for (int i = 0; i < 3; i++) {
        fixture->now += 90;
        serve_rooms(fixture);
    }
    fuzz_require(fixture->rooms->table->count == 0);
}

/* What matters in a room is the order of valid messages, so most pieces are one byte long. */
static Bytes next_room_piece(Bytes *input)
{
    const bool is_long = input->start[0] % 4 == AS_LEVEL_INFO;
    const Bytes piece = {input->start, 1};
    *input = (Bytes){input->start + 1, input->size - 1};
    return is_long ? fuzz_next_piece(input) : piece;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    log_set_level(LOG_ERROR);
    Fixture fixture = {.now = 1};
    set_up(&fixture, size > 0 && data[0] % 2 == 1);

    Bytes input = {data, size};
    for (int i = 0; i < MAX_PIECES && input.size > 0; i++) {
        Bytes piece = fixture.rooms ? next_room_piece(&input) : fuzz_next_piece(&input);
        if (piece.size > 0) {
            inject(&fixture, piece);
        }
        play_tick(&fixture);
    }
    play_tick(&fixture);
    const Session *bystander = fixture.sessions[BYSTANDER];
    fuzz_require(bystander->mismatches == 0 &&
                 bystander->snapshot_buffer.newest == game_of(&fixture, BYSTANDER)->tick);
    if (fixture.rooms) {
        check_rooms_close(&fixture);
    }

    room_destroy(fixture.room);
    own_rooms_destroy(fixture.rooms);
    for (int i = 0; i < PLAYERS; i++) {
        session_destroy(fixture.sessions[i]);
        transport_destroy(fixture.clients[i]);
    }
    transport_destroy(fixture.stranger);
    transport_destroy(fixture.server);
    world_view_free(&fixture.view);
    return 0;
}
