#include "base/random.h"
#include "os/clock.h"
#include "os/file.h"
#include "recorder/recorder.h"
#include "session/replay.h"
#include "session/round_stats.h"
#include "support/net_harness.h"
#include "support/programs.h"

enum { TICKS = 100, SHEEP = 40, CHAT_TICK = 40, CHANGE_TICK = 70 };

/* One match, recorded once for all the tests, with what really happened beside it. */
static struct {
    Bytes file;
    Vec2 sheep[TICKS][SHEEP];
    Vec2 driver[TICKS];
    Tick first_tick;
} match;

static Game *make_game(const char *scenario)
{
    Error error;
    Game *game = game_load(&(WorldOptions){.scenario = scenario, .sheep = SHEEP}, clock_today(),
                           NULL, &error);
    CHECK(game, "%s", error.text);
    return game;
}

static void save_true_state(Game *game, int tick)
{
    for (int id = 0; id < SHEEP; id++) {
        match.sheep[tick][id] = sheep_position(&game->flock->sheep, flock_slots(game->flock)[id]);
    }
    match.driver[tick] = game->entities.excavators[0].excavator.position;
}

static int record_match(void **state)
{
    (void)state;
    NetHarness *harness =
        net_harness_create(&(NetHarnessDef){.world = {.scenario = "crowd", .sheep = SHEEP}});
    net_harness_join_and_wait(harness, &(HarnessPlayerDef){.name = "Zoë"})
        ->player_input.controls.drive = CONTROL_FULL;
    Error error;
    const ScratchPath path = scratch_path("match.mrec");
    Recorder *recorder = recorder_create(path.text, &error);
    match.first_tick = harness->game->tick;
    for (int tick = 0; tick < TICKS; tick++) {
        save_true_state(harness->game, tick);
        recorder_add_tick(recorder, harness->game, host_reliable_state(harness->host),
                          harness->now);
        if (tick + 1 == CHAT_TICK) {
            host_say(harness->host, "halfway");
        } else if (tick + 1 == CHANGE_TICK) {
            Game *next = make_game("tribes");
            net_harness_play(harness, next);
        }
        while (harness->game->tick == match.first_tick + tick) {
            net_harness_step(harness);
        }
    }
    recorder_destroy(recorder);
    net_harness_destroy(harness);
    match.file.start = (uint8_t *)file_read(path.text, 1 << 20, &match.file.size, &error);
    return match.file.start ? 0 : 1;
}

static int free_match(void **state)
{
    (void)state;
    free((void *)match.file.start);
    return 0;
}

static RecordingReader *parse(Bytes bytes)
{
    Error error;
    RecordingReader *reader = recording_reader_parse("match", bytes, &error);
    CHECK(reader, "%s", error.text);
    return reader;
}

/* Reads to the end, checks that every tick is true, and returns how many there were. */
static int read_and_check(RecordingReader *reader)
{
    int count = 0;
    for (; recording_reader_next(reader); count++) {
        const Tick tick = reader->tick - match.first_tick;
        assert_between(tick, 0, TICKS - 1);
        for (int id = 0; id < SHEEP; id++) {
            const Vec2 position = tick_state_sheep_position(&reader->recorded, id);
            assert_between(vec2_distance(position, match.sheep[tick][id]), 0, 0.02);
        }
        const Vec2 driver = tick_state_excavator(&reader->recorded, 0).position;
        assert_between(vec2_distance(driver, match.driver[tick]), 0, 0.002);
    }
    assert_int_equal(reader->tick_count, count);
    return count;
}

TEST(every_tick_reads_back_across_a_change_of_scenario)
{
    RecordingReader *reader = parse(match.file);
    assert_int_equal(read_and_check(reader), TICKS);
    assert_string_equal(reader->level_info.name, "tribes");
    assert_true(recording_reader_check(reader, &(Error){0}));
    assert_false(reader->is_truncated);
    recording_reader_close(reader);
}

TEST(a_file_cut_anywhere_is_short_but_not_damaged)
{
    int before = 0;
    for (size_t size = RECORDING_HEADER_SIZE; size < match.file.size; size += 37) {
        RecordingReader *reader = parse((Bytes){match.file.start, size});
        const int count = read_and_check(reader);
        assert_between(count, before, before + TICK_RATE);
        assert_true(recording_reader_check(reader, &(Error){0}));
        before = count;
        recording_reader_close(reader);
    }
    assert_int_equal(before, TICKS);
}

TEST(a_bad_byte_anywhere_is_reported_and_loses_at_most_a_second)
{
    uint8_t *copy = NEW(uint8_t, match.file.size);
    Random random = {1};
    for (size_t at = RECORDING_HEADER_SIZE; at < match.file.size;
         at += 1 + (size_t)random_below(&random, at < 100 ? 1 : 80)) {
        memcpy(copy, match.file.start, match.file.size);
        copy[at] ^= (uint8_t)(1 << random_below(&random, 8));
        RecordingReader *reader = parse((Bytes){copy, match.file.size});
        assert_between(read_and_check(reader), TICKS - TICK_RATE, TICKS);
        Error error;
        assert_false(recording_reader_check(reader, &error));
        assert_contains(error.text, "were saved");
        recording_reader_close(reader);
    }
    free(copy);
}

TEST(other_files_and_newer_versions_are_refused_by_name)
{
    Error error;
    assert_null(
        recording_reader_parse("a.csv", (Bytes){(const uint8_t *)"tick,kind,id,x", 14}, &error));
    assert_string_equal(error.text, "a.csv: it is not a Muster recording");
    assert_null(
        recording_reader_parse("b", (Bytes){(const uint8_t *)"MUSTREC\n\2\0\0\0", 12}, &error));
    assert_contains(error.text, "version 2");
}

TEST(a_kind_of_chunk_from_a_later_release_is_skipped)
{
    ChunkBuffer buffer = {0};
    const Bytes chunk =
        chunk_pack(&buffer, (Chunk){.kind = 77}, (Bytes){(const uint8_t *)"new", 3});
    uint8_t *longer = NEW(uint8_t, match.file.size + chunk.size);
    memcpy(mempcpy(longer, match.file.start, match.file.size), chunk.start, chunk.size);
    RecordingReader *reader = parse((Bytes){longer, match.file.size + chunk.size});
    assert_int_equal(read_and_check(reader), TICKS);
    assert_true(recording_reader_check(reader, &(Error){0}));
    recording_reader_close(reader);
    free(longer);
    free(buffer.bytes);
}

TEST(a_replay_shows_any_moment_in_any_order)
{
    Replay *replay = replay_create(parse(match.file), &(Error){0});
    assert_near(replay->length, (TICKS - 1) * TICK_SECONDS, 1e-9);
    Random random = {2};
    for (int i = 0; i < 200; i++) {
        const int tick = random_below(&random, TICKS - 1);
        const float fraction = tick + 1 == CHANGE_TICK ? 1 : random_between(&random, 0.01F, 0.99F);
        assert_true(replay_show(replay, (tick + (double)fraction - 1e-6) * TICK_SECONDS));
        assert_int_equal(replay->view.sheep_count, SHEEP);
        const Vec2 truth = vec2_lerp(match.sheep[tick][7], match.sheep[tick + 1][7], fraction);
        assert_between(vec2_distance(replay->view.sheep[7].position, truth), 0, 0.03);
        assert_string_equal(replay->game_state.level_info.name,
                            tick + 1 < CHANGE_TICK ? "crowd" : "tribes");
        assert_string_equal(replay->game_state.players[0].name, "Zoë");
    }
    replay_close(replay);
}

TEST(a_replay_finds_where_its_rounds_start)
{
    Replay *replay = replay_create(parse(match.file), &(Error){0});
    Seconds starts[4];
    assert_int_equal(replay_find_rounds(replay, starts, COUNT_OF(starts)), 1);
    assert_between(starts[0] * TICK_RATE, CHANGE_TICK - 1, CHANGE_TICK + TICK_RATE);
    assert_string_equal(replay->game_state.level_info.name, "crowd");
    replay_close(replay);
}

TEST(a_replay_hears_chat_once_and_on_time)
{
    Replay *replay = replay_create(parse(match.file), &(Error){0});
    for (int tick = 1; tick < TICKS; tick++) {
        assert_true(replay_show(replay, (tick - 0.5) * TICK_SECONDS));
        assert_int_equal(replay->game_state.chat_count, tick >= CHAT_TICK);
    }
    assert_string_equal(replay->game_state.chat[0].chat.text, "halfway");
    replay_close(replay);
}

/* Records a second of play, a pause of 15 s in which the host speaks, and another second. */
static Replay *record_pause(void)
{
    NetHarness *harness =
        net_harness_create(&(NetHarnessDef){.world = {.scenario = "crowd", .sheep = SHEEP}});
    const ScratchPath path = scratch_path("paused.mrec");
    Recorder *recorder = recorder_create(path.text, &(Error){0});
    Game *game = harness->game;
    for (int tick = 0; tick < 17 * TICK_RATE; tick++) {
        game->round.play_state = tick < TICK_RATE || tick >= 16 * TICK_RATE ? PLAY_ON : PLAY_PAUSED;
        if (tick == 10 || tick == 100) {
            host_say(harness->host, "tea");
        }
        game_step(game);
        recorder_add_tick(recorder, game, host_reliable_state(harness->host), 0);
    }
    recorder_destroy(recorder);
    net_harness_destroy(harness);
    return replay_open(path.text, &(Error){0});
}

TEST(a_replay_leaves_out_a_pause_and_its_clock_keeps_step)
{
    Replay *replay = record_pause();
    const int last = 2 * TICK_RATE - 1;
    assert_near(replay->length, last * TICK_SECONDS, 1e-9);
    Random random = {4};
    for (int i = 0; i < 300; i++) {
        const double tick = i <= 2 * last ? i / 2.0 : random_between(&random, 0, (float)last);
        assert_true(replay_show(replay, tick * TICK_SECONDS));
        assert_near(round_stats_elapsed(&replay->game_state, replay->view.time),
                    (tick + 1) * TICK_SECONDS, 1e-6);
        if (i == 2 * last) {
            assert_int_equal(replay->game_state.chat_count, 2);
        }
    }
    replay_close(replay);
}

TEST(sheep_that_leap_come_and_go_code_back_anywhere_on_the_largest_field)
{
    RecordedTick truth = {0};
    RecordedTick written = {0};
    RecordedTick read = {0};
    tick_state_clear(&written, SHEEP);
    tick_state_clear(&read, SHEEP);
    uint8_t *bytes = NEW(uint8_t, tick_state_max_bytes(SHEEP));
    Random random = {3};
    for (int tick = 0; tick < 300; tick++) {
        Vec2 positions[SHEEP] = {0};
        tick_state_clear(&truth, SHEEP);
        for (int id = 0; id < SHEEP; id += 1 + random_below(&random, 2)) {
            positions[id] =
                (Vec2){random_between(&random, -10000, 10000), tick % 2 ? 10000 : -10000};
            tick_state_put_sheep(&truth, id, positions[id],
                                 (Vec2){random_between(&random, -30, 30), 30});
        }
        Wire out = wire_writer(bytes, (size_t)tick_state_max_bytes(SHEEP));
        tick_state_write(&out, &written, &truth);
        Wire in = wire_reader(wire_written(&out));
        tick_state_read(&in, &read);
        assert_false(out.failed || in.failed || wire_left(&in) > 0);
        assert_memory_equal(read.has_sheep, truth.has_sheep, SHEEP);
        for (int id = 0; id < SHEEP; id++) {
            const Vec2 position =
                read.has_sheep[id] ? tick_state_sheep_position(&read, id) : positions[id];
            assert_between(vec2_distance(position, positions[id]), 0, 0.02);
        }
    }
    free(bytes);
    tick_state_free(&truth);
    tick_state_free(&written);
    tick_state_free(&read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tick_reads_back_across_a_change_of_scenario),
        cmocka_unit_test(a_file_cut_anywhere_is_short_but_not_damaged),
        cmocka_unit_test(a_bad_byte_anywhere_is_reported_and_loses_at_most_a_second),
        cmocka_unit_test(other_files_and_newer_versions_are_refused_by_name),
        cmocka_unit_test(a_kind_of_chunk_from_a_later_release_is_skipped),
        cmocka_unit_test(a_replay_shows_any_moment_in_any_order),
        cmocka_unit_test(a_replay_finds_where_its_rounds_start),
        cmocka_unit_test(a_replay_hears_chat_once_and_on_time),
        cmocka_unit_test(a_replay_leaves_out_a_pause_and_its_clock_keeps_step),
        cmocka_unit_test(sheep_that_leap_come_and_go_code_back_anywhere_on_the_largest_field),
    };
    return cmocka_run_group_tests(tests, record_match, free_match);
}
