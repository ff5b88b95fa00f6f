/* The Gymnasium environments against the bare tick, on `paddock` with random controls.
 * tests/bench/library.py measures the environments. */
#include "base/memory.h"
#include "base/random.h"
#include "bench/load.h"
#include "os/clock.h"

enum { WORLDS = 64, STEPS = 1500 };

typedef enum Rate { BARE, SINGLE, VECTOR, TWO_THREADS, RATE_COUNT } Rate;

/* One game at a time, so it stays in the cache, and with no observation. */
static double bare_ticks_a_second(void)
{
    WorldOptions options = world_options_default();
    Random random = {0};
    Seconds time = 0;
    for (options.seed = 0; options.seed < WORLDS; options.seed++) {
        Error error;
        Game *game = game_load(&options, 0, NULL, &error);
        if (!game) {
            bench_abort(&error);
        }
        Controls *controls = &game->entities.excavators[game_join(game, DRIVER_PLAYER)].controls;
        const Seconds start = clock_now();
        for (int step = 0; step < STEPS; step++) {
            const uint64_t bits = random_next(&random);
            *controls = (Controls){(int8_t)bits, (int8_t)(bits >> 8), (int8_t)(bits >> 16),
                                   (int8_t)(bits >> 24), bits >> 62 == 0};
            game_step(game);
        }
        time += clock_now() - start;
        game_destroy(game);
    }
    return WORLDS * STEPS / time;
}

/* NULL where there is no Gymnasium. */
static cJSON *run_script(const Bench *bench)
{
    Subprocess child;
    Error error;
    if (!subprocess_start(&child,
                          ARGS("env", "PYTHONPATH=" PYTHON_FOLDER,
                               TESTS_FOLDER "/support/gymnasium_python.sh",
                               TESTS_FOLDER "/bench/library.py"),
                          &error)) {
        bench_abort(&error);
    }
    while (child.status == SUBPROCESS_RUNNING) {
        subprocess_poll(&child, 0.1);
    }
    cJSON *json = child.status == 0 ? cJSON_Parse(child.out.text) : NULL;
    if (child.status == 77) {
        fputs(child.err.text, bench->out);
    } else if (!json) {
        bench_abort_child("library.py", &child);
    }
    subprocess_free(&child);
    return json;
}

cJSON *bench_library(const Bench *bench)
{
    static const char *const keys[RATE_COUNT] = {"bare", "single", "vector", "two_threads"};
    static const char *const names[RATE_COUNT] = {"the bare C tick", "one environment",
                                                  "64 environments, one thread",
                                                  "64 environments, two threads"};
    fputs("\nGymnasium on paddock, with random actions: steps a second\n", bench->out);
    cJSON *json = cJSON_CreateObject();
    double rates[RATE_COUNT][BENCH_MAX_ROUNDS];
    for (int round = 0; round < bench->rounds; round++) {
        cJSON *measured = run_script(bench);
        if (!measured) {
            return json;
        }
        for (Rate rate = BARE; rate < RATE_COUNT; rate++) {
            rates[rate][round] =
                rate == BARE ? bare_ticks_a_second() : load_figure(measured, keys[rate]);
        }
        cJSON_Delete(measured);
    }
    double medians[RATE_COUNT];
    for (Rate rate = BARE; rate < RATE_COUNT; rate++) {
        medians[rate] = bench_median(rates[rate], bench->rounds);
        fprintf(bench->out, "  %-58s %9.0f\n", names[rate], medians[rate]);
        json_add_float(json, keys[rate], medians[rate]);
    }
    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    bench_target(bench, targets, "one environment, steps a second", medians[SINGLE], AT_LEAST,
                 30000);
    bench_target(bench, targets, "64 environments against the bare tick",
                 medians[VECTOR] / medians[BARE], AT_LEAST, 1.0 / 3);
    bench_target(bench, targets, "two threads against one", medians[TWO_THREADS] / medians[VECTOR],
                 AT_LEAST, 1.7);
    return json;
}
