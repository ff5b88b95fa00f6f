#include "base/random.h"
#include "host/control.h"
#include "os/file.h"
#include "service/recorder.h"
#include "session/replay.h"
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
    Game *game = game_create(&(WorldOptions){.scenario = scenario, .sheep = SHEEP}, &error);
    CHECK(game, "%s", error.text);
    return game;
}

static void note_truth(Game *game, int tick)
{
    for (int id = 0; id < SHEEP; id++) {
        match.sheep[tick][id] = sheep_position(&game->flock->sheep, flock_slots(game->flock)[id]);
    }
    match.driver[tick] = game->fleet.machines[0].excavator.position;
}

static int record_match(void **state)
{
    (void)state;
    Rig *rig = rig_create(&(RigDef){.world = {.scenario = "crowd", .sheep = SHEEP}});
    rig_seat(rig, &(RigPlayerDef){.name = "Zoë"})->intent.controls.drive = CONTROL_FULL;
    Error error;
    const ScratchPath path = scratch_path("match.mrec");
    Recorder *recorder = recorder_create(path.text, &error);
    match.first_tick = rig->game->tick;
    for (int tick = 0; tick < TICKS; tick++) {
        note_truth(rig->game, tick);
        recorder_take(recorder, rig->game, control_bulletin(rig->host), rig->now);
        if (tick + 1 == CHAT_TICK) {
            control_say(rig->host, "halfway");
        } else if (tick + 1 == CHANGE_TICK) {
            Game *next = make_game("tribes");
            control_start_round(rig->host, next);
            game_destroy(rig->game);
            rig->game = next;
        }
        while (rig->game->tick == match.first_tick + tick) {
            rig_step(rig);
        }
    }
    recorder_destroy(recorder);
    rig_destroy(rig);
    match.file.start = (uint8_t *)file_read(path.text, 1 << 20, &match.file.size, &error);
    return match.file.start ? 0 : 1;
}

static int free_match(void **state)
{
    (void)state;
    free((void *)match.file.start);
    return 0;
}

static Recording *parse(Bytes bytes)
{
    Error error;
    Recording *recording = recording_parse("match", bytes, &error);
    CHECK(recording, "%s", error.text);
    return recording;
}

/* Reads to the end, checks that every tick is true, and returns how many there were. */
static int read_truly(Recording *recording)
{
    int count = 0;
    for (; recording_next(recording); count++) {
        const Tick tick = recording->tick - match.first_tick;
        assert_between(tick, 0, TICKS - 1);
        for (int id = 0; id < SHEEP; id++) {
            const Vec2 position = still_sheep_position(&recording->still, id);
            assert_between(vec2_distance(position, match.sheep[tick][id]), 0, 0.02);
        }
        const Vec2 driver = still_excavator(&recording->still, 0).position;
        assert_between(vec2_distance(driver, match.driver[tick]), 0, 0.002);
    }
    assert_int_equal(recording->tick_count, count);
    return count;
}

TEST(every_tick_reads_back_across_a_change_of_scenario)
{
    Recording *recording = parse(match.file);
    assert_int_equal(read_truly(recording), TICKS);
    assert_string_equal(recording->setting.name, "tribes");
    assert_true(recording_check(recording, &(Error){0}));
    assert_false(recording->is_cut);
    recording_close(recording);
}

TEST(a_file_cut_anywhere_is_short_but_not_damaged)
{
    int before = 0;
    for (size_t size = RECORDING_HEAD_SIZE; size < match.file.size; size += 37) {
        Recording *recording = parse((Bytes){match.file.start, size});
        const int count = read_truly(recording);
        assert_between(count, before, before + TICK_RATE);
        assert_true(recording_check(recording, &(Error){0}));
        before = count;
        recording_close(recording);
    }
    assert_int_equal(before, TICKS);
}

TEST(a_bad_byte_anywhere_is_reported_and_loses_at_most_a_second)
{
    uint8_t *copy = NEW(uint8_t, match.file.size);
    Random random = {1};
    for (size_t at = RECORDING_HEAD_SIZE; at < match.file.size;
         at += 1 + (size_t)random_below(&random, at < 100 ? 1 : 80)) {
        memcpy(copy, match.file.start, match.file.size);
        copy[at] ^= (uint8_t)(1 << random_below(&random, 8));
        Recording *recording = parse((Bytes){copy, match.file.size});
        assert_between(read_truly(recording), TICKS - TICK_RATE, TICKS);
        Error error;
        assert_false(recording_check(recording, &error));
        assert_contains(error.text, "were saved");
        recording_close(recording);
    }
    free(copy);
}

TEST(other_files_and_newer_versions_are_refused_by_name)
{
    Error error;
    assert_null(recording_parse("a.csv", (Bytes){(const uint8_t *)"tick,kind,id,x", 14}, &error));
    assert_string_equal(error.text, "a.csv: it is not a Muster recording");
    assert_null(recording_parse("b", (Bytes){(const uint8_t *)"MUSTREC\n\2\0\0\0", 12}, &error));
    assert_contains(error.text, "version 2");
}

TEST(a_kind_of_block_from_a_later_release_is_skipped)
{
    BlockBuffer buffer = {0};
    const Bytes block =
        block_pack(&buffer, (Block){.kind = 77}, (Bytes){(const uint8_t *)"new", 3});
    uint8_t *longer = NEW(uint8_t, match.file.size + block.size);
    memcpy(mempcpy(longer, match.file.start, match.file.size), block.start, block.size);
    Recording *recording = parse((Bytes){longer, match.file.size + block.size});
    assert_int_equal(read_truly(recording), TICKS);
    assert_true(recording_check(recording, &(Error){0}));
    recording_close(recording);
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
        const float share = tick + 1 == CHANGE_TICK ? 1 : random_between(&random, 0.01F, 0.99F);
        assert_true(replay_show(replay, (tick + (double)share - 1e-6) * TICK_SECONDS));
        assert_int_equal(replay->view.sheep_count, SHEEP);
        const Vec2 truth = vec2_lerp(match.sheep[tick][7], match.sheep[tick + 1][7], share);
        assert_between(vec2_distance(replay->view.sheep[7].position, truth), 0, 0.03);
        assert_string_equal(replay->news.setting.name, tick + 1 < CHANGE_TICK ? "crowd" : "tribes");
        assert_string_equal(replay->news.players[0].name, "Zoë");
    }
    replay_close(replay);
}

TEST(a_replay_hears_chat_once_and_on_time)
{
    Replay *replay = replay_create(parse(match.file), &(Error){0});
    for (int tick = 1; tick < TICKS; tick++) {
        assert_true(replay_show(replay, (tick - 0.5) * TICK_SECONDS));
        assert_int_equal(replay->news.chat_count, tick >= CHAT_TICK);
    }
    assert_string_equal(replay->news.chat[0].chat.text, "halfway");
    replay_close(replay);
}

TEST(sheep_that_leap_come_and_go_code_back_anywhere_on_the_largest_field)
{
    Still truth = {0};
    Still written = {0};
    Still read = {0};
    still_clear(&written, SHEEP);
    still_clear(&read, SHEEP);
    uint8_t *bytes = NEW(uint8_t, still_most_bytes(SHEEP));
    Random random = {3};
    for (int tick = 0; tick < 300; tick++) {
        Vec2 places[SHEEP] = {0};
        still_clear(&truth, SHEEP);
        for (int id = 0; id < SHEEP; id += 1 + random_below(&random, 2)) {
            places[id] = (Vec2){random_between(&random, -10000, 10000), tick % 2 ? 10000 : -10000};
            still_put_sheep(&truth, id, places[id], (Vec2){random_between(&random, -30, 30), 30});
        }
        Wire out = wire_writer(bytes, (size_t)still_most_bytes(SHEEP));
        still_write(&out, &written, &truth);
        Wire in = wire_reader(wire_written(&out));
        still_read(&in, &read);
        assert_false(out.failed || in.failed || wire_left(&in) > 0);
        assert_memory_equal(read.has_sheep, truth.has_sheep, SHEEP);
        for (int id = 0; id < SHEEP; id++) {
            const Vec2 place = read.has_sheep[id] ? still_sheep_position(&read, id) : places[id];
            assert_between(vec2_distance(place, places[id]), 0, 0.02);
        }
    }
    free(bytes);
    still_free(&truth);
    still_free(&written);
    still_free(&read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tick_reads_back_across_a_change_of_scenario),
        cmocka_unit_test(a_file_cut_anywhere_is_short_but_not_damaged),
        cmocka_unit_test(a_bad_byte_anywhere_is_reported_and_loses_at_most_a_second),
        cmocka_unit_test(other_files_and_newer_versions_are_refused_by_name),
        cmocka_unit_test(a_kind_of_block_from_a_later_release_is_skipped),
        cmocka_unit_test(a_replay_shows_any_moment_in_any_order),
        cmocka_unit_test(a_replay_hears_chat_once_and_on_time),
        cmocka_unit_test(sheep_that_leap_come_and_go_code_back_anywhere_on_the_largest_field),
    };
    return cmocka_run_group_tests(tests, record_match, free_match);
}
