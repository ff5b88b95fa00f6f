/* Every model gives the same bits at every vector width and on any number of threads. This is also
 * the program that runs under ThreadSanitizer. */
#include <pthread.h>
#include <stdatomic.h>

#include "game/state_hash.h"
#include "support/game_fixture.h"
#include "support/programs.h"
#include "support/shared_pool.h"

/* Several tasks' worth of sheep, in two tribes, with everything that they can sense or touch. */
static const char busy_map[] =
    "[field]\nsize = 110 70\n[motion]\nview = 300\n"
    "[flock red]\ncount = 1700\ntribe = red\nfrom = -55 -35\nto = 55 35\n"
    "[flock blue]\ncount = 1701\ntribe = blue\nradius = 35\n"
    "[flock stacked]\ncount = 30\nposition = 9 9\nradius = 0\n"
    "[house red]\nposition = 30 0\ntribe = red\n"
    "[house any]\nposition = -30 10\n"
    "[obstacle rock]\nposition = -8 -8\nradius = 3\n"
    "[obstacle pond]\npoints = 8 -14, 17 -12, 12 -9, 14 -3\n"
    "[obstacle fence]\nshape = fence\npoints = -20 2, -10 5, -6 25\n"
    "[excavator a]\nposition = 0 -3\n[excavator b]\nposition = 20 20\n";

static const char one_tribe[] = "[flock a]\ncount = 2500\nradius = 45\n";

static uint64_t hash_after(const char *text, int ticks, Simd simd, int threads)
{
    Game *game = game_fixture_start_with(
        (WorldOptions){.seed = 3, .bots = 2, .simd = (int)simd, .threads = threads}, text);
    assert_int_equal(game->flock->def.threads, threads);
    assert_int_equal(game->flock->def.kernel->simd, simd);
    game_fixture_run(game, ticks);
    const uint64_t hash = state_hash(game);
    game_destroy(game);
    return hash;
}

static void assert_deterministic(const char *model, const char *map, int ticks)
{
    ScenarioText ini = {0};
    scenario_text_add(&ini, "[scenario]\nmodel = %s\n%s", model, map);
    const uint64_t expected = hash_after(ini.text, ticks, SIMD_BASELINE, 1);
    Simd widest = SIMD_BASELINE;
    Error error;
    for (Simd simd = SIMD_AVX2; simd < SIMD_COUNT && models_kernel(simd, &error); simd++) {
        CHECK(hash_after(ini.text, ticks, simd, 1) == expected, "%s differs with %s", model,
              simd_names[simd]);
        widest = simd;
    }
    static const int thread_counts[] = {2, 3, 8};
    for (int i = 0; i < COUNT_OF(thread_counts); i++) {
        CHECK(hash_after(ini.text, ticks, i == 1 ? SIMD_BASELINE : widest, thread_counts[i]) ==
                  expected,
              "%s differs on %d threads", model, thread_counts[i]);
    }
}

TEST(every_model_gives_the_same_bits_on_a_busy_map)
{
    for (const char *const *model = model_names; *model; model++) {
        assert_deterministic(*model, busy_map, 8);
    }
}

TEST(every_model_gives_the_same_bits_with_one_tribe_that_sees_all_round)
{
    for (const char *const *model = model_names; *model; model++) {
        assert_deterministic(*model, one_tribe, 4);
    }
}

/* Which blocks are at the seam depends on the width. */
TEST(every_model_gives_the_same_bits_with_noise_on_a_field_that_wraps)
{
    static const char wraps[] = "[field]\nedges = wrap\n[motion]\nnoise = 40\n";
    ScenarioText busy = {0};
    ScenarioText open = {0};
    scenario_text_add(&busy, "%s%s[excavator c]\nposition = 54 34\nparked = yes", wraps, busy_map);
    scenario_text_add(
        &open,
        "%s[field]\nsize = 60 60\n[flock a]\ncount = 700\nfrom = -30 -30\nto = 30 30\n"
        "[excavator a]\nposition = 16 16\nparked = yes",
        wraps);
    for (const char *const *model = model_names; *model; model++) {
        assert_deterministic(*model, busy.text, 3);
    }
    assert_deterministic("sheep", open.text, 40);
}

/* A block of calm sheep is skipped, and which sheep share a block depends on the width. */
TEST(fright_crosses_a_grazing_flock_with_the_same_bits)
{
    assert_deterministic("sheep",
                         "[field]\nsize = 200 40\n[flock a]\ncount = 1100\nfrom = -100 -20\n"
                         "to = 100 20\n[flock stacked]\ncount = 9\nposition = 70 0\nradius = 0\n"
                         "[excavator a]\nposition = -90 0\n[excavator b]\nposition = -20 5",
                         45);
}

TEST(more_threads_than_sheep_change_nothing)
{
    assert_deterministic("sheep", "[flock a]\ncount = 2\n[house a]\nposition = 0 5", 30);
}

static uint64_t hash_of_loaded(const char *name)
{
    const WorldOptions options = {.scenario = name, .seed = 3, .bots = 2, .threads = 3};
    Game *game = game_load(&options, 20810, shared_pool(), &(Error){0});
    game_fixture_run(game, 20);
    const uint64_t hash = state_hash(game);
    game_destroy(game);
    return hash;
}

static void *load_beside(void *hash)
{
    *(uint64_t *)hash = hash_of_loaded("daily");
    return NULL;
}

TEST(games_on_two_threads_share_a_pool_and_keep_their_bits)
{
    const uint64_t expected[] = {hash_of_loaded("daily"), hash_of_loaded("paddock")};
    uint64_t beside = 0;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, load_beside, &beside), 0);
    const uint64_t here = hash_of_loaded("paddock");
    pthread_join(thread, NULL);
    assert_int_equal(beside, expected[0]);
    assert_int_equal(here, expected[1]);
}

enum { POOL_TASKS = 37, POOL_JOBS = 2000 };

static void count_run(void *runs, int task)
{
    ((int *)runs)[task]++;
}

static void count_runs_within(void *context, int task)
{
    int(*runs)[POOL_TASKS] = context;
    parallel_for(shared_pool(), 2, POOL_TASKS, count_run, runs[task]);
}

/* A job within a job finds the pool busy. */
TEST(the_pool_runs_each_task_once_at_any_thread_count_and_when_busy)
{
    int runs[2][POOL_TASKS] = {0};
    for (int job = 0; job < POOL_JOBS; job++) {
        const int threads = job == POOL_JOBS - 1 ? PARALLEL_MAX_THREADS : 1 + job % 5;
        parallel_for(shared_pool(), threads, 0, count_run, runs[0]);
        parallel_for(shared_pool(), threads, POOL_TASKS, count_run, runs[0]);
        parallel_for(shared_pool(), threads, 2, count_runs_within, runs);
    }
    for (int task = 0; task < POOL_TASKS; task++) {
        assert_int_equal(runs[0][task], 2 * POOL_JOBS);
        assert_int_equal(runs[1][task], POOL_JOBS);
    }
}

/* Both tasks write one number. They take turns through an atomic that orders nothing else, so that
 * two threads really take part. */
static void race(void *shared, int task)
{
    static atomic_int turn;
    for (int round = 0; round < 2; round++) {
        while (atomic_load_explicit(&turn, memory_order_relaxed) % 2 != task) {
        }
        *(volatile int *)shared = task;
        atomic_fetch_add_explicit(&turn, 1, memory_order_relaxed);
    }
}

#ifdef __SANITIZE_THREAD__
/* The pool orders one job after another, and must not order the tasks of one job. */
TEST(a_race_between_two_tasks_would_be_caught)
{
    Subprocess child = program_run(ARGS("/proc/self/exe", "race"));
    assert_contains(child.err.text, "ThreadSanitizer: data race");
    assert_int_not_equal(child.status, 0);
    subprocess_free(&child);
}
#else
/* Under ThreadSanitizer, so many pairs of sheep would take minutes. */
TEST(a_sampled_flock_gives_the_same_bits_too)
{
    static const char packed[] = "[flock a]\ncount = 8300\nradius = 0.1\nposition = 1 1";
    Game *game = game_fixture_start("[scenario]\nmodel = heading\n%s", packed);
    assert_true(game->flock->grid.thinned);
    game_destroy(game);
    assert_deterministic("heading", packed, 1);
}
#endif

int main(int argc, char **argv)
{
    if (argc > 1 && !strcmp(argv[1], "race")) {
        parallel_for(shared_pool(), 2, 2, race, &argc);
        return 0;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_gives_the_same_bits_on_a_busy_map),
        cmocka_unit_test(every_model_gives_the_same_bits_with_one_tribe_that_sees_all_round),
        cmocka_unit_test(every_model_gives_the_same_bits_with_noise_on_a_field_that_wraps),
        cmocka_unit_test(fright_crosses_a_grazing_flock_with_the_same_bits),
        cmocka_unit_test(more_threads_than_sheep_change_nothing),
        cmocka_unit_test(games_on_two_threads_share_a_pool_and_keep_their_bits),
        cmocka_unit_test(the_pool_runs_each_task_once_at_any_thread_count_and_when_busy),
#ifdef __SANITIZE_THREAD__
        cmocka_unit_test(a_race_between_two_tasks_would_be_caught),
#else
        cmocka_unit_test(a_sampled_flock_gives_the_same_bits_too),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
