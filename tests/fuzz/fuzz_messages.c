/* Any bytes as packets, in both directions, into a real host and a real session that are playing
 * together. Neither may crash, and a second player on the same host must not be disturbed. */
#include "base/log.h"
#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "host/host.h"
#include "net/memory_transport.h"
#include "session/session.h"
#include "udp/packet_filter.h"

enum { VICTIM, BYSTANDER, MAX_PIECES = 24 };

typedef enum Route { TO_HOST, TO_SESSION, FROM_STRANGER, AS_LEVEL_INFO } Route;

static const char world[] =
    "[field]\nsize = 30 20\n[flock a]\ncount = 6\n[obstacle b]\npoints = 5 5, 8 5, 5 8\n"
    "[obstacle c]\nposition = -8 4\n";

typedef struct Table {
    Game *game;
    Host *host;
    Transport *server, *ends[2], *stranger;
    Session *sessions[2];
    WorldView view;
    Seconds now;
} Table;

static void play_tick(Table *table)
{
    table->now += TICK_SECONDS;
    host_receive(table->host, table->now);
    host_tick(table->host, table->now);
    for (int i = 0; i < 2; i++) {
        Session *session = table->sessions[i];
        const PlayerInput player_input = {.controls = {.drive = CONTROL_FULL}};
        TickTime time = 0;
        session_receive(session, table->now);
        while (session_input_is_due(session, table->now)) {
            session_send_input(session, &player_input, table->now);
        }
        if (session_time(session, table->now, &time) && session_view(session, time, &table->view) &&
            session_own_id(session) >= 0) {
            fuzz_require(
                isfinite(session_own(session, player_input.controls, table->now).position.x));
        }
    }
}

/* Random bytes are seldom a setting, so they are laid over a real one. */
static void try_level_info(const Table *table, Bytes changes)
{
    Bytes bytes = level_info_encode(&table->sessions[BYSTANDER]->game_state.level_info);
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

/* Nor are they often a message, so they may be laid over one that would be believed. */
static Bytes lay_over_message(const Table *table, int choice, Bytes changes, Wire packet)
{
    const Session *victim = table->sessions[VICTIM];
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
        {MESSAGE_LEVEL_INFO_CHUNK, .part = {2, 32, 0, filler}},
        {.kind = MESSAGE_RULES},
        {.kind = MESSAGE_ROUND},
        {MESSAGE_PLAYER, .player.name = "name"},
        {.kind = MESSAGE_SCORE},
        {MESSAGE_CHAT, .chat = {"name", "text"}},
        {MESSAGE_SNAPSHOT, .snapshot = {(uint32_t)table->game->tick + 1, .level_serial = serial,
                                        .has_own = true, .delta = filler}},
        {MESSAGE_DENSITY, .density.cells = filler},
    };
    fuzz_require(message_write(&packet, &messages[choice % COUNT_OF(messages)]));
    for (size_t i = 0; i < changes.size; i++) {
        packet.out[MESSAGE_HEADER_SIZE + i] ^= changes.start[i];
    }
    return wire_written(&packet);
}

static void inject(Table *table, Bytes piece)
{
    const Route route = piece.start[0] % 4;
    const Delivery delivery = piece.start[0] & 4 ? DELIVERY_RELIABLE : DELIVERY_UNRELIABLE;
    const PeerId victim = table->sessions[VICTIM]->connection.peer;
    uint8_t buffer[TRANSPORT_MAX_PACKET] = {0};
    Bytes bytes = {piece.start + 1, piece.size - 1};
    packet_filter_check(bytes.start, bytes.size);
    if (route != AS_LEVEL_INFO && piece.start[0] & 8) {
        bytes =
            lay_over_message(table, piece.start[0] >> 4, bytes, wire_writer(buffer, sizeof buffer));
    }
    if (route == AS_LEVEL_INFO) {
        try_level_info(table, bytes);
    } else if (route == FROM_STRANGER) {
        transport_send(table->stranger, transport_connect(table->stranger, table->now),
                       DELIVERY_RELIABLE, bytes.start, bytes.size);
    } else if (victim != NO_PEER) {
        transport_send(route == TO_HOST ? table->ends[VICTIM] : table->server, victim, delivery,
                       bytes.start, bytes.size);
    }
}

static void set_table(Table *table)
{
    static const LinkConditions perfect;
    const WorldOptions options = world_options_default();
    const HostSettings settings = host_default_settings();
    Scenario scenario;
    Error error;
    fuzz_require(scenario_parse(&scenario, "fuzz", world, sizeof world - 1, &options, &error));
    table->game = game_create_from(&scenario, &options, &error);
    table->server = memory_transport_server(1);
    table->host = host_create(table->game, table->server, &settings);
    table->stranger = memory_transport_client(table->server, (Address){1, 1}, &perfect);
    for (int i = 0; i < 2; i++) {
        table->ends[i] =
            memory_transport_client(table->server, (Address){ADDRESS_LOOPBACK, 1}, &perfect);
        table->sessions[i] = session_create(
            &(ConnectionDef){table->ends[i], "host", "name", .spectates = false}, table->now);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    log_set_level(LOG_ERROR);
    Table table = {.now = 1};
    set_table(&table);
    while (!session_is_live(table.sessions[BYSTANDER], table.now)) {
        play_tick(&table);
    }

    Bytes input = {data, size};
    for (int i = 0; i < MAX_PIECES && input.size > 0; i++) {
        Bytes piece = fuzz_next_piece(&input);
        if (piece.size > 0) {
            inject(&table, piece);
        }
        play_tick(&table);
    }
    play_tick(&table);
    const Session *bystander = table.sessions[BYSTANDER];
    fuzz_require(bystander->mismatches == 0 &&
                 bystander->snapshot_buffer.newest == table.game->tick);

    host_destroy(table.host);
    for (int i = 0; i < 2; i++) {
        session_destroy(table.sessions[i]);
        transport_destroy(table.ends[i]);
    }
    transport_destroy(table.stranger);
    transport_destroy(table.server);
    game_destroy(table.game);
    world_view_free(&table.view);
    return 0;
}
