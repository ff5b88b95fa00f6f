/* The ghost of the player's best run: recorded, stored, damaged, and raced. */
#include "app/ghost_race.h"
#include "os/file.h"
#include "support/programs.h"
#include "support/scene_fixture.h"

static const BestTime lesson = {"lesson", .sheep = 16, .drivers = 1};

static GhostRace race;
static SceneFixture *fixture;
static Scene *scene;
static UserFile file;
static Error error;

static char *read_whole(const char *path, size_t *size)
{
    char *text = file_read(path, INI_FILE_MAX_BYTES, size, &error);
    CHECK(text, "%s", error.text);
    return text;
}

/* With the first release's sample as the player's file. */
static int set_up(void **state)
{
    (void)state;
    setenv("XDG_DATA_HOME", scratch_path("data").text, true);
    file = ghost_file();
    size_t size = 0;
    char *sample = read_whole(FORMATS_FOLDER "/ghosts_1.txt", &size);
    assert_true(file_make_folders_for(file.path, &error) &&
                file_replace(file.path, sample, size, &error));
    free(sample);
    memset(&race, 0, sizeof race);
    race.is_shown = true;
    fixture = scene_fixture_create(lesson.sheep);
    scene = &fixture->scene;
    GameState *game = &fixture->game_state;
    game->has_round = true;
    game->level_info.source = LEVEL_BUILT_IN;
    memcpy(game->level_info.name, lesson.scenario, TITLE_SIZE);
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    scene_fixture_destroy(fixture);
    return 0;
}

/* The player drives east at 1 m/s. */
static void play_at(double seconds, int home)
{
    RoundState *round = &fixture->game_state.round;
    round->home[TRIBE_NONE] = home;
    round->outcome = home == lesson.sheep ? OUTCOME_ALL_HOME : OUTCOME_RUNNING;
    round->end = (uint32_t)lrint(seconds * TICK_RATE);
    fixture->view.excavators[0].position.x = (float)seconds;
    scene_fixture_update(fixture, 0.02F);
    ghost_race_update(&race, scene, &(HudContext){.tick = seconds * TICK_RATE}, NULL);
}

/* `counted` is 0 for a win that earns no best time. */
static void win_in(int seconds, int counted)
{
    fixture->game_state.round.number++;
    for (int frame = 0; frame < 20 * seconds; frame++) {
        play_at(frame / 20.0, 0);
    }
    play_at(seconds, lesson.sheep);
    BestTime result = lesson;
    result.milliseconds = 1000 * seconds * counted;
    ghost_race_finish(&race, &result);
    fixture->game_state.round.number++;
}

static int stored_time(const BestTime *round)
{
    static Ghost ghost;
    CHECK(ghost_load(&ghost, &file, round, &error), "%s", error.text);
    return ghost.count > 0 ? ghost.poses[ghost.count - 1][POSE_TIME] : 0;
}

TEST(a_stored_ghost_drives_its_path_and_is_raced_sheep_by_sheep)
{
    play_at(3, 0);
    assert_true(scene->ghost.is_present && !scene->has_ghost_lead);
    assert_near(scene->ghost.body.position.x, -5, 1e-3);
    assert_near(scene->ghost.body.position.y, 4, 1e-3);
    assert_near(cosf(scene->ghost.body.heading), -1, 1e-3);
    assert_near(scene->ghost.body.boom, 0.75, 1e-3);
    play_at(3.5, 7);
    assert_near(scene->ghost_lead, 0.5, 1e-3);
    play_at(6, 7);
    assert_near(scene->ghost_lead, 0.5, 1e-3);
    play_at(8, 7); /* the ghost had its eighth at 6.5 s */
    assert_near(scene->ghost_lead, -1.5, 1e-3);
    assert_true(!scene->ghost.is_present && scene->has_ghost_lead);

    race.is_shown = false;
    play_at(3, 7);
    assert_false(scene->ghost.is_present || scene->has_ghost_lead);
    race.is_shown = true;
    scene_fixture_add_excavator(fixture, 1, DRIVER_BOT, (Vec2){0, 9});
    play_at(3, 7);
    assert_false(scene->ghost.is_present); /* a crew of two has its own */
}

TEST(only_a_faster_run_that_counts_replaces_it)
{
    win_in(7, 1);
    win_in(3, 0);
    assert_int_equal(stored_time(&lesson), 6500);
    race.is_shown = false;
    win_in(5, 1);
    race.is_shown = true;
    play_at(2.1, 0);
    assert_near(scene->ghost.body.position.x, 2.1, 0.01);
    assert_int_equal(stored_time(&lesson), 5000);
    assert_int_equal(stored_time(&(BestTime){"paddock", "goal.radius=30", 60, .drivers = 2}),
                     61200);
    assert_string_equal(race.failure.text, "");
}

TEST(a_damaged_ghost_is_reported_or_still_plays_and_the_next_win_mends_it)
{
    size_t size = 0;
    char *text = read_whole(file.path, &size);
    Random random = {1};
    int reported = 0;
    for (int i = 0; i < 60; i++) {
        const int at = random_below(&random, (int)size);
        const char kept = text[at];
        text[at] = "\0\n-9, x\xff"[i % 8];
        assert_true(file_replace(file.path, text, i % 5 ? size : (size_t)at, &error));
        text[at] = kept;
        race.failure = (Error){0};
        fixture->game_state.round.number++;
        play_at(3, 1);
        reported += strstr(race.failure.text, "ghosts.txt:1: the ghost is damaged") != NULL;
        assert_false(*race.failure.text && scene->ghost.is_present);
        win_in(1, 1);
        assert_int_equal(stored_time(&lesson), 1000);
    }
    assert_true(reported > 10);
    free(text);
}

TEST(the_oldest_make_room_when_the_file_is_full)
{
    static Ghost ghost = {.count = GHOST_MAX_POSES};
    BestTime round = {"long", .sheep = 0};
    for (round.drivers = 1; ghost_save(&ghost, &file, &round, &error); round.drivers++) {
        assert_int_equal(stored_time(&lesson), 6500);
    }
    assert_contains(error.text, "replaced the oldest 3");
    size_t size = 0;
    free(read_whole(file.path, &size));
    assert_between(size, 0.75 * GHOST_FILE_BYTES, GHOST_FILE_BYTES);
    assert_int_equal(stored_time(&lesson), 0);
    assert_true(ghost_load(&ghost, &file, &round, &error));
    assert_int_equal(ghost.count, GHOST_MAX_POSES);

    race.run.count = GHOST_MAX_POSES;
    ghost_race_finish(&race, &(BestTime){"lesson", .sheep = 16, .milliseconds = 3000000});
    assert_contains(race.failure.text, "too long");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_stored_ghost_drives_its_path_and_is_raced_sheep_by_sheep),
        CASE(only_a_faster_run_that_counts_replaces_it),
        CASE(a_damaged_ghost_is_reported_or_still_plays_and_the_next_win_mends_it),
        CASE(the_oldest_make_room_when_the_file_is_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
