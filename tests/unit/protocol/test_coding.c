/* The layers under the messages: the wire, the arithmetic coder, snapshots and density rows. */
#include "base/random.h"
#include "protocol/density.h"
#include "protocol/range_coder.h"
#include "protocol/snapshot_delta.h"
#include "support/testing.h"

#define READER(...) \
    wire_reader((Bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})

static uint8_t buffer[1 << 16];

static Wire writer(void)
{
    return wire_writer(buffer, sizeof buffer);
}

TEST(a_read_past_the_end_fails_and_gives_zero)
{
    Wire wire = READER(0x34, 0x12, 0xFF);
    uint16_t first = 0;
    uint16_t second = 7;
    uint8_t third = 7;
    wire_u16(&wire, &first);
    assert_false(wire.failed);
    wire_u16(&wire, &second);
    wire_u8(&wire, &third);
    assert_true(wire.failed);
    assert_int_equal(first, 0x1234);
    assert_int_equal(second + third, 0);
}

TEST(a_write_past_the_end_fails_and_touches_nothing)
{
    uint8_t bytes[4] = {0};
    Wire wire = wire_writer(bytes, 3);
    wire_u32(&wire, &(uint32_t){UINT32_MAX});
    assert_true(wire.failed);
    assert_memory_equal(bytes, (uint8_t[4]){0}, 4);
}

TEST(varints_round_trip_and_keep_to_their_limit)
{
    Random random = {1};
    for (int i = 0; i < 2000; i++) {
        int value = random_below(&random, INT32_MAX) >> random_below(&random, 31);
        Wire out = writer();
        wire_varint(&out, &value, INT32_MAX);
        for (int short_by = 0; short_by < 2; short_by++) {
            Wire in = wire_reader(wire_written(&out));
            int back = -1;
            wire_varint(&in, &back, max_int(value - short_by, 0));
            assert_int_equal(in.failed, short_by && value > 0);
            assert_int_equal(back, in.failed ? 0 : value);
        }
    }
    Wire endless = READER(0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0);
    wire_varint(&endless, &(int){0}, INT32_MAX);
    assert_true(endless.failed);
}

TEST(a_float_out_of_range_is_refused)
{
    const float values[] = {NAN, INFINITY, -INFINITY, 2.001F, -1.001F};
    for (int i = 0; i < COUNT_OF(values); i++) {
        Wire wire = wire_reader((Bytes){(const uint8_t *)&values[i], sizeof(float)});
        float value = 0;
        wire_float(&wire, &value, -1, 2);
        assert_true(wire.failed && value == -1);
    }
}

TEST(only_plain_text_that_fits_is_read)
{
    char text[6] = "";
    Wire good = READER(5, 'Z', 'o', 0xC3, 0xAB, '!');
    wire_text(&good, text, sizeof text);
    assert_false(good.failed);
    assert_string_equal(text, "Zo\xC3\xAB!");

    Wire bad[] = {READER(6, 'a', 'b', 'c', 'd', 'e', 'f'),
                  READER(3, 'a', 'b'),
                  READER(3, 'a', 0, 'b'),
                  READER(2, 0x1B, '['),
                  READER(2, 'a', '\n'),
                  READER(2, 0xC2, 0x9B),
                  READER(2, 0xC0, 0xAF),
                  READER(3, 0xED, 0xA0, 0x80),
                  READER(3, 0xE2, 0x80, 0xAE),
                  READER(1, 0xC3)};
    for (int i = 0; i < COUNT_OF(bad); i++) {
        wire_text(&bad[i], text, sizeof text);
        CHECK(bad[i].failed && !*text, "text %d was let through", i);
    }
}

/* Codes a run of values that depends only on the seed, and checks what comes back. */
static void code_run(RangeCoder *coder, uint64_t seed)
{
    Random random = {seed};
    const int is_writing = !wire_is_reading(&coder->wire);
    const float bias = random_unit(&random);
    BitProbability probability = {0};
    NumberProbability number_probability = {0};
    for (int count = random_below(&random, 400); count > 0; count--) {
        bool bit = random_unit(&random) < bias * bias;
        int size = random_below(&random, 1 << RANGE_CODER_NUMBER_BITS) >> random_below(&random, 25);
        int number = bit ? -size : size;
        uint32_t bits = (uint32_t)size & 0x3FF;
        assert_int_equal(range_coder_bit(coder, &probability, is_writing && bit), bit);
        assert_int_equal(range_coder_signed(coder, &number_probability, is_writing * number),
                         number);
        assert_int_equal(range_coder_raw_bits(coder, is_writing ? bits : 0, 10), bits);
    }
}

TEST(the_range_coder_round_trips)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        RangeCoder out = range_coder_start(writer());
        code_run(&out, seed);
        RangeCoder in = range_coder_start(wire_reader(range_coder_finish(&out)));
        assert_false(out.wire.failed);
        code_run(&in, seed);
    }
}

static int32_t wander(Random *random, int32_t from, int reach, int grid)
{
    const int edge = MAP_MAX_SIZE / 2 * grid;
    return clamp_int(from + random_below(random, 2 * reach + 1) - reach, -edge, edge);
}

/* Some of the baseline's sheep move on, some go, and others come, from anywhere on the field. */
static void random_snapshot(Snapshot *snapshot, const Snapshot *baseline, Random *random)
{
    const int reach = 1 << random_below(random, 20) >> 1;
    const int spacing = 2 << random_below(random, 3);
    int known = 0;
    for (int id = (int)(snapshot->tick & 1); id < 600; id += spacing) {
        while (known < baseline->sheep_count && baseline->sheep[known].id < id) {
            known++;
        }
        const SnapshotSheep from =
            known < baseline->sheep_count ? baseline->sheep[known] : (SnapshotSheep){0};
        if (random_unit(random) < 0.9F) {
            snapshot_add_sheep(snapshot, id, (Vec2){0, 0});
            snapshot->sheep[snapshot->sheep_count - 1].x =
                wander(random, from.x, reach, SHEEP_GRID);
            snapshot->sheep[snapshot->sheep_count - 1].y =
                wander(random, from.y, reach, SHEEP_GRID);
        }
    }
    for (int id = random_below(random, 9); id < EXCAVATOR_MAX; id += 1 + random_below(random, 99)) {
        const Excavator excavator = {
            .position = {random_between(random, -1e4F, 1e4F), random_between(random, -1e4F, 1e4F)},
            .heading = random_between(random, -PI, PI),
            .cab = random_between(random, -PI, PI),
            .boom = random_unit(random),
            .horn = random_below(random, HORN_CYCLE_TICKS + 1)};
        snapshot_add_excavator(snapshot, id, &excavator);
    }
}

TEST(any_run_of_snapshots_decodes_exactly)
{
    Random random = {2};
    Snapshot sent[2] = {0};
    Snapshot got[2] = {0};
    for (int i = 0; i < 600; i++) {
        const int now = i & 1;
        const Tick tick = sent[!now].tick + 2 * (1 + random_below(&random, 31)) + (i % 50 == 0);
        const bool alone = i % 50 == 0;
        snapshot_start(&sent[now], tick, 3);
        snapshot_start(&got[now], tick, 3);
        random_snapshot(&sent[now], &sent[!now], &random);
        const uint16_t checksum = snapshot_checksum(&sent[now]);

        Bytes coded;
        assert_true(
            snapshot_delta_encode(&sent[now], alone ? NULL : &sent[!now], writer(), &coded));
        assert_true(snapshot_delta_decode(&got[now], alone ? NULL : &got[!now], coded));
        assert_int_equal(snapshot_checksum(&got[now]), checksum);
        assert_int_equal(got[now].sheep_count, sent[now].sheep_count);
        assert_int_equal(got[now].excavator_count, sent[now].excavator_count);
        assert_memory_equal(got[now].sheep, sent[now].sheep,
                            (size_t)sent[now].sheep_count * sizeof(SnapshotSheep));
        assert_memory_equal(got[now].excavators, sent[now].excavators,
                            (size_t)sent[now].excavator_count * sizeof(SnapshotExcavator));
    }
    for (int i = 0; i < 2; i++) {
        snapshot_free(&sent[i]);
        snapshot_free(&got[i]);
    }
}

/* The size of the third of three snapshots in which 500 sheep keep one velocity. */
static double bits_per_steady_sheep(Vec2 step)
{
    Snapshot snapshots[3] = {0};
    Bytes coded = {0};
    for (int i = 0; i < COUNT_OF(snapshots); i++) {
        snapshot_start(&snapshots[i], 4 * i, 0);
        for (int id = 0; id < 1000; id += 2) {
            snapshot_add_sheep(&snapshots[i], id,
                               vec2_mul_add((Vec2){(float)id, 3}, (float)i, step));
        }
        assert_true(
            snapshot_delta_encode(&snapshots[i], i ? &snapshots[i - 1] : NULL, writer(), &coded));
    }
    assert_near(snapshot_sheep_velocity(&snapshots[2].sheep[9]).x, step.x * TICK_RATE / 4, 0.01);
    for (int i = 0; i < COUNT_OF(snapshots); i++) {
        snapshot_free(&snapshots[i]);
    }
    return (double)coded.size * 8 / 500;
}

TEST(a_sheep_that_stands_or_carries_on_costs_far_less_than_a_bit)
{
    assert_between(bits_per_steady_sheep((Vec2){0, 0}), 0, 0.2);
    assert_between(bits_per_steady_sheep((Vec2){0.5F, -0.25F}), 0, 0.2);
}

TEST(a_flipped_bit_is_caught_and_a_small_buffer_is_refused)
{
    Random random = {3};
    Snapshot snapshot = {0};
    Snapshot got = {0};
    Bytes coded;
    random_snapshot(&snapshot, &got, &random);
    assert_true(snapshot_delta_encode(&snapshot, NULL, writer(), &coded));
    assert_false(
        snapshot_delta_encode(&snapshot, NULL, wire_writer(buffer, coded.size - 1), &(Bytes){0}));

    /* The last bytes only close the coder's range, and have some slack. */
    for (size_t at = 0; at < coded.size - 2; at++) {
        buffer[at] ^= (uint8_t)(1 << at % 8);
        snapshot_start(&got, 0, 0);
        CHECK(!snapshot_delta_decode(&got, NULL, coded) ||
                  snapshot_checksum(&got) != snapshot_checksum(&snapshot),
              "damage to byte %zu went unnoticed", at);
        buffer[at] ^= (uint8_t)(1 << at % 8);
    }
    const uint16_t checksum = snapshot_checksum(&snapshot);
    snapshot.tick += 1 << 20;
    assert_int_not_equal(snapshot_checksum(&snapshot), checksum);
    snapshot_free(&snapshot);
    snapshot_free(&got);
}

TEST(any_density_row_comes_back_and_fits_four_bytes_a_cell)
{
    Random random = {4};
    for (int i = 0; i < 500; i++) {
        const int columns = 1 + random_below(&random, DENSITY_MAX_SIDE);
        DensityCell cells[DENSITY_MAX_SIDE] = {0};
        DensityCell back[DENSITY_MAX_SIDE] = {0};
        for (int column = 0; column < columns; column++) {
            int level = random_below(&random, DENSITY_MAX_LEVEL + 1) * random_below(&random, 2);
            int tribe = level > 0 ? random_below(&random, TRIBE_COUNT) : 0;
            cells[column] = (DensityCell){(uint8_t)level, (uint8_t)tribe};
        }
        Bytes coded = density_code_row(writer(), cells, columns);
        assert_in_range(coded.size, 1, 4 * columns);
        density_code_row(wire_reader(coded), back, columns);
        assert_memory_equal(back, cells, sizeof cells);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_read_past_the_end_fails_and_gives_zero),
        cmocka_unit_test(a_write_past_the_end_fails_and_touches_nothing),
        cmocka_unit_test(varints_round_trip_and_keep_to_their_limit),
        cmocka_unit_test(a_float_out_of_range_is_refused),
        cmocka_unit_test(only_plain_text_that_fits_is_read),
        cmocka_unit_test(the_range_coder_round_trips),
        cmocka_unit_test(any_run_of_snapshots_decodes_exactly),
        cmocka_unit_test(a_sheep_that_stands_or_carries_on_costs_far_less_than_a_bit),
        cmocka_unit_test(a_flipped_bit_is_caught_and_a_small_buffer_is_refused),
        cmocka_unit_test(any_density_row_comes_back_and_fits_four_bytes_a_cell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
