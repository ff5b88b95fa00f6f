/* The recorded bytes are protocol version 1 as released. If a change fails one of these tests, it
 * has broken every client already out there: do not record them again. */
#include <stdio.h>

#include "base/random.h"
#include "protocol/density.h"
#include "protocol/level_info.h"
#include "protocol/message.h"
#include "protocol/snapshot_delta.h"
#include "support/testing.h"

typedef struct Recorded {
    const char *hex;
    Message message;
} Recorded;

static const uint8_t blob[] = {0xAA, 0xBB, 0xCC};

static const Recorded recorded[] = {
    {"011c004d535452010001045a6fc3ab01020000000000000000000000000003",
     {MESSAGE_HELLO, .hello = {1, true, "Zo\xC3\xAB", {1, 2, [15] = 3}}}},
    {"0220000400000000000000000000000000000000000000000000000000000000000005",
     {MESSAGE_PROOF, .proof = {4, [31] = 5}}},
    {"030600054177617921", {MESSAGE_SAY, .chat = {.text = "Away!"}}},
    {"0425000d022c012d019001f401027f8101ff0105060708000000803f000000c00000003f00008040",
     {MESSAGE_INPUT, .input = {2,
                               {true, false},
                               {300, 301},
                               400,
                               500,
                               2,
                               {{127, -127, 1, -1, true}, {5, 6, 7, 8, false}},
                               true,
                               true,
                               {1, -2},
                               {0.5F, 4}}}},
    {"4020000600000000000000000000000000000708000000000000000000000000000009",
     {MESSAGE_CHALLENGE, .challenge = {{6, [15] = 7}, {8, [15] = 9}}}},
    {"41170001c8010200000000000000000000000000030448696c6c",
     {MESSAGE_WELCOME, .welcome = {true, 200, {1, 2, [15] = 3}, "Hill"}}},
    {"420b0002f0a204c8010300aabbcc",
     {MESSAGE_LEVEL_INFO_CHUNK, .level_chunk = {2, 70000, 200, {blob, 3}}}},
    {"431d0001000087430000803f0000004000004040000080400000a0400000c040",
     {MESSAGE_RULES, .rules = {270, {1, 2, 3, 4, 5, 6}, .follows_pointer = true}}},
    {"4413000201020a000000701101006012010001c80103",
     {MESSAGE_ROUND, .round = {258, OUTCOME_TIME_UP, 10, 70000, 70240, {1, 200, 3}, WINNER_NONE}}},
    {"45070007040203416e6e",
     {MESSAGE_PLAYER, .player = {7, DRIVER_AWAY, TRIBE_BLUE, .name = "Ann"}}},
    {"46030007ac02", {MESSAGE_SCORE, .score = {7, 300}}},
    {"470c0003416e6e07436f6d65206279", {MESSAGE_CHAT, .chat = {"Ann", "Come by"}}},
    {"482f00077011010002010204efbef4010000803f000000c00000003f0000404000008040000080bf0000803e64030"
     "0aabbcc",
     {MESSAGE_SNAPSHOT, .snapshot = {70000,
                                     258,
                                     2,
                                     4,
                                     0xBEEF,
                                     true,
                                     true,
                                     true,
                                     500,
                                     {{1, -2}, {0, 0}, 0.5F, 3, 4, -1, 0.25F, 100},
                                     {blob, 3}}}},
    {"49080002013f0300aabbcc", {MESSAGE_DENSITY, .density = {258, 63, {blob, 3}}}},
    {"05070006ac0203416e6e", {MESSAGE_COMMAND, .command = {ROOM_COMMAND_KICK, 300, "Ann"}}},
    {"4a100009800107434446483233340208108827",
     {MESSAGE_ROOM, .room = {9, 128, {"CDFH234"}, false, true, 8, 16, 5000}}},
    {"4d100007434446483233340308010141024869",
     {MESSAGE_ROOM_LISTING, .listing = {{"CDFH234"}, 3, 8, true, "A", "Hi"}}},
    {"4e08000902ac020102416c", {MESSAGE_TIMES_ROW, .times_row = {9, 2, 300, true, "Al"}}},
    {"012c004d5354520100060000000000000000000000000000000000036e65770700000000000000000000000000000"
     "9",
     {MESSAGE_HELLO, .hello = {1, false, "", {0}, true, true, {"new"}, {{7, [15] = 9}}}}},
    {"4b070009030003416e6e", {MESSAGE_ROSTER_ENTRY, .roster_entry = {9, -1, true, true, "Ann"}}},
    {"4c05000201024f4b", {MESSAGE_COMMAND_REPLY, .reply = {ROOM_COMMAND_PAUSE, true, "OK"}}},
};

static const char recorded_level_info[] =
    "046661726d0641206661726d0573686565700101000096430000a042000070420000e040010000a041000000000000"
    "40400000c03f0105000000000000000000008040000000000000000000008040000000410000004100000041000080"
    "410300000080c000000041000000400103020202c801012802";

static const char *const recorded_snapshots[] = {
    "320027f6513a4d12e49d84d7f4b4920bd964c77c3b2819d9832846f52b93c863f55b93237caba03062e1793ae7ea72"
    "32f58fbac7e7d64cf2199ae8bc615b8e6df6",
    "320027f0ccd45593691236c32feff279450fb4212bb8977f1dfcf4e5b5afa8bbeb37bfbff7fb2b049ebe7520c43a00"
    "c25b6f7f783f6756",
    "320027f099ae9eacf1418fc52dbd0b897e37a9904c6672872e993f90d8a2fad3c833c1",
};

static uint8_t buffer[1024];

static Bytes from_hex(const char *hex)
{
    static uint8_t bytes[sizeof buffer];
    size_t size = 0;
    for (; hex[0]; hex += 2) {
        bytes[size++] = (uint8_t)strtol((char[]){hex[0], hex[1], '\0'}, NULL, 16);
    }
    return (Bytes){bytes, size};
}

static void assert_hex(Bytes bytes, const char *expected)
{
    char hex[2 * sizeof buffer + 1] = "";
    for (size_t i = 0; i < bytes.size; i++) {
        snprintf(hex + 2 * i, 3, "%02x", bytes.start[i]);
    }
    assert_string_equal(hex, expected);
}

static Bytes written(const Message *message)
{
    Wire packet = wire_writer(buffer, sizeof buffer);
    assert_true(message_write(&packet, message));
    return wire_written(&packet);
}

TEST(messages_are_written_and_read_as_recorded)
{
    for (const Recorded *it = recorded; it < recorded + COUNT_OF(recorded); it++) {
        assert_hex(written(&it->message), it->hex);
        Wire packet = wire_reader(from_hex(it->hex));
        Message message;
        assert_true(message_read(&packet, &message));
        assert_hex(written(&message), it->hex);
    }
}

TEST(unknown_kinds_and_trailing_bytes_are_skipped)
{
    for (const Recorded *it = recorded; it < recorded + COUNT_OF(recorded); it++) {
        char hex[512];
        snprintf(hex, sizeof hex, "ff02001234%.2s%02zx00%sffee3f0000%s", it->hex,
                 strlen(it->hex) / 2 - MESSAGE_HEADER_SIZE + 2, it->hex + 6, it->hex);
        Wire packet = wire_reader(from_hex(hex));
        int count = 0;
        for (Message message; message_read(&packet, &message); count++) {
            assert_hex(written(&message), it->hex);
        }
        assert_int_equal(count, 2);
        assert_false(packet.failed);
    }
}

TEST(the_winner_follows_the_fields_of_the_first_release)
{
    const Bytes bytes = written(&(Message){MESSAGE_ROUND, .round = {.winner = WINNER_BLUE}});
    assert_int_equal(bytes.size, MESSAGE_HEADER_SIZE + 18 + 1);
    assert_int_equal(bytes.start[bytes.size - 1], 2);
    Wire packet = wire_reader(bytes);
    Message message;
    assert_true(message_read(&packet, &message));
    assert_int_equal(message.round.winner, WINNER_BLUE);
}

TEST(the_bucket_follows_the_fields_of_the_first_release)
{
    const PlayerInfo ann = {7, DRIVER_PLAYER, TRIBE_NONE, "Ann", BUCKET_LOADED, 300};
    const char hex[] = "450a0007030003416e6e02ac02";
    assert_hex(written(&(Message){MESSAGE_PLAYER, .player = ann}), hex);
    Wire packet = wire_reader(from_hex(hex));
    Message message;
    assert_true(message_read(&packet, &message));
    assert_true(message.player.bucket == BUCKET_LOADED && message.player.sheep == 300);
}

TEST(the_id_follows_the_fields_of_the_second_release)
{
    const char *hex = "41200001c8010200000000000000000000000000030448696c6c800743444648323334";
    Message message = {MESSAGE_WELCOME,
                       .welcome = {true, 200, {1, 2, [15] = 3}, "Hill", 128, {"CDFH234"}}};
    assert_hex(written(&message), hex);
    Wire packet = wire_reader(from_hex(hex));
    assert_true(message_read(&packet, &message));
    assert_int_equal(message.welcome.id, 128);
}

TEST(a_message_cut_short_anywhere_is_malformed)
{
    for (const Recorded *it = recorded; it < recorded + COUNT_OF(recorded); it++) {
        for (size_t size = 1; size < strlen(it->hex) / 2; size++) {
            Wire small = wire_writer(buffer, size);
            assert_false(message_write(&small, &it->message) || small.at > 0);

            Wire packet = wire_reader((Bytes){written(&it->message).start, size});
            buffer[1] = (uint8_t)(size - MESSAGE_HEADER_SIZE);
            Message message;
            assert_true(!message_read(&packet, &message) && packet.failed);
        }
    }
}

TEST(whatever_can_be_read_can_be_written)
{
    Random random = {1};
    int survivors = 0;
    for (int i = 0; i < 20000; i++) {
        Wire packet = wire_reader(written(&recorded[i % COUNT_OF(recorded)].message));
        buffer[random_below(&random, (int)packet.size)] = (uint8_t)random_next(&random);
        for (Message message; message_read(&packet, &message); survivors++) {
            uint8_t bytes[sizeof buffer];
            Wire out = wire_writer(bytes, sizeof bytes);
            assert_true(message_write(&out, &message));
        }
    }
    assert_in_range(survivors, 5000, 19000);
}

TEST(a_hello_of_another_version_is_read_only_as_far_as_its_version)
{
    Wire packet = wire_reader(from_hex("0108004d5354520900ffff"));
    Message message;
    assert_true(message_read(&packet, &message));
    assert_int_equal(message.hello.version, 9);

    Error error;
    disconnect_describe(9 << 16 | DISCONNECT_VERSION, &error);
    assert_string_equal(error.text,
                        "the server speaks protocol version 9, and this program version 1");
}

TEST(disconnect_reasons_keep_their_numbers_and_all_have_text)
{
    assert_int_equal(disconnect_encode(DISCONNECT_VERSION), 0x10003);
    assert_int_equal(disconnect_encode(DISCONNECT_BANNED), 0x1000B);
    for (uint32_t reason = 0; reason <= DISCONNECT_COUNT; reason++) {
        Error error;
        disconnect_describe(reason, &error);
        assert_true(strlen(error.text) > strlen("(null)"));
    }
}

TEST(ticks_and_sequences_wrap_around)
{
    assert_int_equal(message_unwrap_tick(2, UINT32_MAX), (Tick)UINT32_MAX + 3);
    assert_int_equal(message_unwrap_tick(UINT32_MAX, (Tick)UINT32_MAX + 3), UINT32_MAX);
    assert_int_equal(message_sequence_lead(1, UINT16_MAX), 2);
    assert_int_equal(message_sequence_lead(UINT16_MAX, 1), -2);
}

TEST(a_level_info_is_as_recorded_and_refused_when_cut_short)
{
    LevelInfo level_info = {
        "farm",
        "A farm",
        "sheep",
        MODE_VERSUS,
        CAMERA_OVERHEAD,
        300,
        .map = {{80, 60}, .excavator_speed = 7, {{{20, 0}, 3, 1.5F, TRIBE_RED}}, 1}};
    map_add_circle(&level_info.map, (Vec2){-4, 8}, 2);
    map_add_outline(&level_info.map, SHAPE_POLYGON, (Vec2[]){{0, 0}, {4, 0}, {0, 4}}, 3);
    map_add_outline(&level_info.map, SHAPE_FENCE, (Vec2[]){{8, 8}, {8, 16}}, 2);
    map_add_flock(&level_info.map, 200, TRIBE_RED);
    map_add_flock(&level_info.map, 40, TRIBE_BLUE);
    const Bytes bytes = from_hex(recorded_level_info);
    for (int pass = 0; pass < 2; pass++) {
        Bytes coded = level_info_encode(&level_info);
        assert_hex(coded, recorded_level_info);
        free((void *)coded.start);
        map_free(&level_info.map);
        assert_true(level_info_decode(&level_info, (Bytes){bytes.start, bytes.size + 5}));
    }
    assert_int_equal(level_info.map.obstacles[2].first_point, 3);
    assert_int_equal(map_sheep_tribe(&level_info.map, 200), TRIBE_BLUE);
    map_free(&level_info.map);
    for (size_t size = 0; size < bytes.size; size++) {
        assert_false(level_info_decode(&level_info, (Bytes){bytes.start, size}));
    }
}

TEST(a_listing_follows_the_level_info_of_the_first_release)
{
    const Bytes released = from_hex(recorded_level_info);
    LevelInfo level;
    assert_true(level_info_decode(&level, released));
    assert_int_equal(level.source, LEVEL_UNKNOWN);
    const Listing listing = {GROUP_VERSUS, 128, 3, {50, 75.5F, 150}, {{2}, {0}, {0, 0, 8}}};
    level.source = LEVEL_CUSTOM;
    level.checksum = 0xDEADBEEF;
    level.listing = listing;
    level.map.obstacles[1].kind = OBSTACLE_ROCK;
    level.map.wraps = true;
    const Bytes coded = level_info_encode(&level);
    map_free(&level.map);
    assert_memory_equal(coded.start, released.start, released.size);
    assert_hex((Bytes){coded.start + released.size, coded.size - released.size},
               "02efbeadde01800103000048420000974200001643"
               "000000400000000000000000000000000000000000000000000000000000000000000041"
               "01000300");
    assert_true(level_info_decode(&level, coded));
    assert_true(level.source == LEVEL_CUSTOM && level.checksum == 0xDEADBEEF && level.map.wraps);
    assert_memory_equal(&level.listing, &listing, sizeof listing);
    assert_int_equal(level.map.obstacles[1].kind, OBSTACLE_ROCK);
    map_free(&level.map);
    assert_false(level_info_decode(&level, (Bytes){coded.start, coded.size - 1}));

    const size_t second_release = released.size + 21;
    assert_true(level_info_decode(&level, (Bytes){coded.start, second_release}));
    assert_true(level.listing.medal_times[MEDAL_GOLD] == 50 && level.listing.crew_times[0][0] == 0);
    map_free(&level.map);
    free((void *)coded.start);
}

/* Sheep that stand, stroll, run and turn, with one leaving and one coming at each step. */
static void fill_snapshot(Snapshot *snapshot, int step)
{
    snapshot_start(snapshot, 101 + 6 * step, 2);
    for (int i = step; i < 24 + step; i++) {
        const int pace = i % 4 * (i % 4) * 2;
        const int x = 40 * i - 300 + step * pace + step * step * (i % 3) * (pace > 0);
        const int y = 77 * (i % 5) + step * pace * (i % 7 - 3) / 2;
        snapshot_add_sheep(snapshot, 6 * i + 1,
                           (Vec2){(float)x / SHEEP_GRID, (float)y / SHEEP_GRID});
    }
    snapshot_add_excavator(snapshot, 3,
                           &(Excavator){.position = {-7, (float)step}, .heading = -1, .boom = 1});
    snapshot_add_excavator(snapshot, 90, &(Excavator){.cab = 2, .horn = HORN_CYCLE_TICKS});
}

TEST(snapshots_are_coded_as_recorded)
{
    const uint16_t checksums[] = {0xE88C, 0x5939, 0x111A};
    Snapshot snapshots[3] = {0};
    for (int step = 0; step < COUNT_OF(snapshots); step++) {
        Snapshot *snapshot = &snapshots[step];
        const Snapshot *baseline = step > 0 ? snapshot - 1 : NULL;
        Bytes coded;
        fill_snapshot(snapshot, step);
        assert_true(
            snapshot_delta_encode(snapshot, baseline, wire_writer(buffer, sizeof buffer), &coded));
        assert_hex(coded, recorded_snapshots[step]);
        snapshot_start(snapshot, snapshot->tick, snapshot->round);
        assert_true(snapshot_delta_decode(snapshot, baseline, coded));
        assert_int_equal(snapshot_checksum(snapshot), checksums[step]);
    }
    for (int step = 0; step < COUNT_OF(snapshots); step++) {
        snapshot_free(&snapshots[step]);
    }
}

TEST(density_and_proofs_are_as_recorded)
{
    DensityCell cells[] = {{0, 0}, {1, 2}, {9, 1}, {8, 1}, {0, 0}, {23, 0}};
    assert_hex(density_code_row(wire_writer(buffer, sizeof buffer), cells, COUNT_OF(cells)),
               "9984f244a197");

    const AuthKey key = auth_derive_key("baa", (uint8_t[SALT_SIZE]){6, [15] = 7});
    uint8_t proof[PROOF_SIZE];
    auth_prove(&key, (uint8_t[NONCE_SIZE]){8, [15] = 9}, (Bytes){0}, proof);
    assert_hex((Bytes){proof, sizeof proof},
               "3ebf40c8e3ac46601b6ad37f53ac9d01432f23c213e61bc8a3ac078429077513");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_are_written_and_read_as_recorded),
        cmocka_unit_test(unknown_kinds_and_trailing_bytes_are_skipped),
        cmocka_unit_test(the_winner_follows_the_fields_of_the_first_release),
        cmocka_unit_test(the_bucket_follows_the_fields_of_the_first_release),
        cmocka_unit_test(the_id_follows_the_fields_of_the_second_release),
        cmocka_unit_test(a_message_cut_short_anywhere_is_malformed),
        cmocka_unit_test(whatever_can_be_read_can_be_written),
        cmocka_unit_test(a_hello_of_another_version_is_read_only_as_far_as_its_version),
        cmocka_unit_test(disconnect_reasons_keep_their_numbers_and_all_have_text),
        cmocka_unit_test(ticks_and_sequences_wrap_around),
        cmocka_unit_test(a_level_info_is_as_recorded_and_refused_when_cut_short),
        cmocka_unit_test(a_listing_follows_the_level_info_of_the_first_release),
        cmocka_unit_test(snapshots_are_coded_as_recorded),
        cmocka_unit_test(density_and_proofs_are_as_recorded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
