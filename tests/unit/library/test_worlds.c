#include "library/muster.h"
#include "support/programs.h"

enum { DRIVERS = 3, WORLDS = 6, SIZE = MUSTER_OBSERVATION_SIZE };

static MusterWorld *create(const char *scenario, int64_t seed, int drivers, int bots)
{
    MusterWorldDef def = muster_default_world_def();
    def.scenario = scenario;
    def.seed = seed;
    def.drivers = drivers;
    def.bots = bots;
    MusterError error;
    MusterWorld *world = muster_world_create(&def, &error);
    CHECK(world, "%s", error.text);
    return world;
}

static void follow_bot(MusterWorld *world, int ticks)
{
    MusterControls controls[DRIVERS];
    for (int tick = 0; tick < ticks; tick++) {
        assert_true(muster_world_ask_bot(world, controls, NULL));
        assert_true(muster_world_ask_bot(world, controls, NULL)); /* asking twice is harmless */
        assert_true(muster_world_step(world, controls, 1, NULL));
    }
}

TEST(a_reset_world_is_as_a_new_one)
{
    static const char *const scenarios[] = {"paddock", "rivals", "tribes", "workshop"};
    for (int i = 0; i < COUNT_OF(scenarios); i++) {
        MusterWorld *used = create(scenarios[i], 1, DRIVERS, 1);
        MusterWorld *fresh = create(scenarios[i], 2, DRIVERS, 1);
        follow_bot(used, 900);
        assert_true(muster_world_reset(used, 2, NULL));
        follow_bot(used, 600);
        follow_bot(fresh, 600);
        CHECK(muster_world_hash(used) == muster_world_hash(fresh), "%s", scenarios[i]);
        assert_int_equal(muster_world_state(used).home, muster_world_state(fresh).home);
        assert_int_equal(muster_world_state(used).seed, 2);
        muster_world_destroy(used);
        muster_world_destroy(fresh);
    }
}

TEST(following_the_bot_plays_the_round_that_the_bot_plays)
{
    MusterWorld *advised = create("paddock", 5, 1, 1);
    MusterWorld *bots = create("paddock", 5, 0, 2);
    follow_bot(advised, 600);
    assert_true(muster_world_step(bots, NULL, 600, NULL));
    assert_true(muster_world_hash(advised) == muster_world_hash(bots));
    muster_world_destroy(advised);
    muster_world_destroy(bots);
}

/* In versus, a filler's id is reused, so the drivers' ids do not rise. */
TEST(each_driver_moves_its_own_row)
{
    enum { COLUMNS = 9, HEADING = 4 };
    for (int driver = 0; driver < DRIVERS; driver++) {
        MusterWorld *world = create("rivals", 1, DRIVERS, 0);
        float rows[2][DRIVERS][COLUMNS];
        MusterControls controls[DRIVERS] = {0};
        controls[driver].steer = 1;
        muster_world_read(world, MUSTER_EXCAVATORS, rows[0][0], DRIVERS * COLUMNS);
        assert_true(muster_world_step(world, controls, 5, NULL));
        assert_int_equal(muster_world_read(world, MUSTER_EXCAVATORS, rows[1][0], DRIVERS * COLUMNS),
                         (DRIVERS + 1) * COLUMNS);
        for (int row = 0; row < DRIVERS; row++) {
            assert_int_equal(rows[0][row][HEADING] != rows[1][row][HEADING], row == driver);
        }
        muster_world_destroy(world);
    }
}

TEST(a_batch_on_threads_steps_as_its_worlds_do_alone)
{
    MusterWorldDef def = muster_default_world_def();
    def.seed = 10;
    def.drivers = 2;
    def.threads = 3;
    MusterBatch *batch = muster_batch_create(&def, WORLDS, NULL);
    assert_null(muster_batch_world(batch, WORLDS));
    MusterControls controls[WORLDS][2] = {0};
    for (int i = 0; i < WORLDS; i++) {
        controls[i][i % 2] = (MusterControls){1, (float)i / 50, .lift = 1};
    }
    float observations[WORLDS][2][SIZE];
    MusterTransition transitions[WORLDS][2];
    const int64_t seeds[WORLDS] = {-1, 99, -1, -1, -1, -1};
    assert_true(muster_batch_step(batch, controls[0], 90, NULL, NULL, NULL, NULL));
    assert_true(
        muster_batch_step(batch, controls[0], 60, seeds, observations[0][0], transitions[0], NULL));
    for (int i = 0; i < WORLDS; i++) {
        const int ticks = i == 1 ? 0 : 150;
        MusterWorld *alone = create(NULL, i == 1 ? 99 : 10 + i, 2, 0);
        assert_true(muster_world_step(alone, controls[i], ticks, NULL));
        assert_true(muster_world_hash(alone) == muster_world_hash(muster_batch_world(batch, i)));
        assert_int_equal(transitions[i][1].tick, ticks);
        assert_int_equal(transitions[i][1].progress != 0, i != 1);
        assert_memory_not_equal(observations[i][0], observations[i][1], sizeof observations[i][0]);
        muster_world_destroy(alone);
    }

    controls[WORLDS - 1][1].horn = NAN;
    MusterError error;
    assert_false(muster_batch_step(batch, controls[0], 1, NULL, NULL, NULL, &error));
    assert_contains(error.text, "row 11");
    assert_int_equal(muster_world_state(muster_batch_world(batch, 0)).tick, 150);
    muster_batch_destroy(batch);
}

static void assert_def_refused(MusterWorldDef def, const char *text)
{
    MusterError error;
    assert_null(muster_world_create(&def, NULL));
    assert_null(muster_batch_create(&def, 2, &error));
    assert_int_equal(error.code, MUSTER_BAD_INPUT);
    assert_contains(error.text, text);
}

#define ASSERT_REFUSED(text, ...) \
    assert_def_refused((MusterWorldDef){sizeof(MusterWorldDef), __VA_ARGS__}, text)

TEST(a_bad_definition_is_refused_with_its_cause)
{
    assert_def_refused((MusterWorldDef){0}, "muster_default_world_def");
    ASSERT_REFUSED("drivers is 129", .drivers = 129);
    ASSERT_REFUSED("bots is -1", .bots = -1);
    ASSERT_REFUSED("sheep is -5", .sheep = -5);
    ASSERT_REFUSED("threads is 65", .threads = 65);
    ASSERT_REFUSED("seed is -2", .seed = -2);
    ASSERT_REFUSED("skill", .skill = "expert");
    ASSERT_REFUSED("paddock", .scenario = "padock");
    ASSERT_REFUSED("hill:2", .scenario = "hill", .text = "[flock a]\ncount = many\n");
    ASSERT_REFUSED("fear.wait", .set = ARGS("fear.wait=2"));
    const char *sets[300] = {0};
    for (int i = 0; i < 257; i++) {
        sets[i] = "fear.weight=2";
    }
    ASSERT_REFUSED("over 256 overrides", .set = sets);
}

TEST(a_recording_that_cannot_be_written_says_so_and_the_world_goes_on)
{
    MusterWorld *world = create("lesson", 1, 1, 0);
    MusterError error;
    assert_false(muster_world_record(world, scratch_file("old.mrec", "kept").text, &error));
    assert_contains(error.text, "already exists");
    assert_false(muster_world_record(world, "/dev/full", &error) &&
                 muster_world_step(world, NULL, 100, &error));
    assert_int_equal(error.code, MUSTER_WRITE_FAILED);
    assert_contains(error.text, "No space left");
    assert_true(muster_world_step(world, NULL, 100, &error));
    muster_world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reset_world_is_as_a_new_one),
        cmocka_unit_test(following_the_bot_plays_the_round_that_the_bot_plays),
        cmocka_unit_test(each_driver_moves_its_own_row),
        cmocka_unit_test(a_batch_on_threads_steps_as_its_worlds_do_alone),
        cmocka_unit_test(a_bad_definition_is_refused_with_its_cause),
        cmocka_unit_test(a_recording_that_cannot_be_written_says_so_and_the_world_goes_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
