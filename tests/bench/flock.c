/* The speed of a whole tick, beside the list baseline and LAMMPS. */
#include <malloc.h>

#include "base/memory.h"
#include "bench/baseline_grid.h"
#include "bench/bench.h"
#include "bench/lammps.h"
#include "os/clock.h"

enum { MAX_ROUNDS = 99, MAX_RUNNERS = 12, REFERENCE_SHEEP = 100000, SHEEP_STEPS_A_RUN = 1000000 };

/* Something that steps a flock: the game, or the list baseline. */
typedef struct Runner {
    Game *game;
    BaselineGrid *lists;
    double samples[MAX_ROUNDS]; /* ns a sheep-step */
} Runner;

typedef struct Race {
    Runner runners[MAX_RUNNERS];
    int count, rounds;
} Race;

static Game *start(WorldOptions options, Simd simd, int threads)
{
    options.simd = (int)simd;
    options.threads = threads;
    Error error;
    Game *game = game_create(&options, &error);
    if (!game) {
        bench_abort(&error);
    }
    return game;
}

static Runner *enter(Race *race, Game *game)
{
    race->runners[race->count].game = game;
    return &race->runners[race->count++];
}

/* One thread is timed by its own CPU time, which other programs disturb least. */
static Seconds read_clock(const Game *game)
{
    return game->flock->def.threads == 1 ? clock_thread_time() : clock_now();
}

static double time_run(const Runner *runner)
{
    const int sheep = runner->game->flock->count;
    const int ticks = max_int(SHEEP_STEPS_A_RUN / (runner->lists ? 8 : 1) / sheep, 1);
    const Seconds began = read_clock(runner->game);
    for (int tick = 0; tick < ticks; tick++) {
        if (runner->lists) {
            baseline_grid_step(runner->lists);
        } else {
            game_step(runner->game);
        }
    }
    return (read_clock(runner->game) - began) * 1e9 / sheep / ticks;
}

/* Takes turns, so that a change in the machine's load falls on all alike. Round -1 warms up. */
static void run(Race *race, int rounds)
{
    race->rounds = rounds;
    for (int round = -1; round < rounds; round++) {
        for (int i = 0; i < race->count; i++) {
            race->runners[i].samples[max_int(round, 0)] = time_run(&race->runners[i]);
        }
    }
}

static double result(const Race *race, const Runner *runner)
{
    Runner copy = runner ? *runner : (Runner){0};
    return bench_median(copy.samples, race->rounds);
}

/* The median of each round's ratio, which a slow spell of the machine cancels out of. */
static double ratio(const Race *race, const Runner *a, const Runner *b)
{
    double ratios[MAX_ROUNDS];
    for (int i = 0; i < race->rounds; i++) {
        ratios[i] = a->samples[i] / b->samples[i];
    }
    return bench_median(ratios, race->rounds);
}

static void disband(Race *race)
{
    for (int i = 0; i < race->count; i++) {
        if (race->runners[i].lists) {
            baseline_grid_destroy(race->runners[i].lists);
        }
        game_destroy(race->runners[i].game);
    }
}

/* One tick of both from one start must agree, away from the fence that only ours slides along. */
static Runner *enter_baseline(Race *race, int sheep)
{
    Runner *runner = enter(race, start(bench_crowd(sheep), SIMD_AUTO, 1));
    Flock *flock = runner->game->flock;
    runner->lists = baseline_grid_create(flock);
    baseline_grid_step(runner->lists);
    game_step(runner->game);
    const Box inner = box_grow(map_field(&runner->game->map), -1);
    for (int slot = 0; slot < flock->count; slot++) {
        Vec2 theirs = baseline_grid_velocity(runner->lists, flock->sheep.id[slot]);
        if (box_contains(inner, sheep_position(&flock->sheep, slot)) &&
            !(vec2_distance(theirs, sheep_velocity(&flock->sheep, slot)) < 0.001F)) {
            Error error;
            error_format(&error, "the baseline moves sheep %d differently", flock->sheep.id[slot]);
            bench_abort(&error);
        }
    }
    return runner;
}

static Runner *enter_width(Race *race, int sheep, Simd simd)
{
    Error error;
    return models_kernel(simd, &error) ? enter(race, start(bench_crowd(sheep), simd, 1)) : NULL;
}

static void add_cell(const Bench *bench, cJSON *row, const char *name, double nanoseconds)
{
    if (nanoseconds > 0) {
        fprintf(bench->out, " %9.1f", nanoseconds);
        json_add_float(row, name, nanoseconds);
    } else {
        fprintf(bench->out, " %9s", "-");
    }
}

typedef struct Gains {
    double over_lists[SIMD_COUNT];
    double of_two_threads;
} Gains;

static Gains race_size(const Bench *bench, cJSON *sizes, int sheep)
{
    Race race = {0};
    Runner *lists = enter_baseline(&race, sheep);
    Runner *widths[SIMD_COUNT] = {0};
    for (Simd simd = SIMD_BASELINE; simd < SIMD_COUNT; simd++) {
        widths[simd] = enter_width(&race, sheep, simd);
    }
    Runner *widest = &race.runners[race.count - 1];
    Runner *paired = enter(&race, start(bench_crowd(sheep), SIMD_AUTO, 2));
    run(&race, sheep > REFERENCE_SHEEP ? min_int(bench->rounds, 3) : bench->rounds);

    Gains gains = {.of_two_threads = ratio(&race, widest, paired)};
    cJSON *row = cJSON_CreateObject();
    json_add_int(row, "sheep", sheep);
    fprintf(bench->out, "  %9d", sheep);
    add_cell(bench, row, "lists", result(&race, lists));
    add_cell(bench, row, "lammps", lammps_neighbour_ns(sheep));
    for (Simd simd = SIMD_BASELINE; simd < SIMD_COUNT; simd++) {
        add_cell(bench, row, simd_names[simd], result(&race, widths[simd]));
        gains.over_lists[simd] = widths[simd] ? ratio(&race, lists, widths[simd]) : 0;
    }
    add_cell(bench, row, "two_threads", result(&race, paired));
    fputc('\n', bench->out);
    cJSON_AddItemToArray(sizes, row);
    disband(&race);
    return gains;
}

/* A third each of circles, squares and fences, a few metres across, scattered over the field. */
static Game *start_with_obstacles(int count)
{
    WorldOptions options = bench_crowd(REFERENCE_SHEEP);
    options.threads = 1;
    Scenario scenario;
    Error error;
    if (!scenario_load(&scenario, &options, &error)) {
        bench_abort(&error);
    }
    int capacity = scenario.object_count;
    RESERVE(scenario.objects, capacity, scenario.object_count + count);
    Random random = {1};
    for (int i = 0; i < count; i++) {
        static const Vec2 corners[] = {{0, 0}, {3, 1}, {2, 4}, {-1, 3}};
        ScenarioObject *part = &scenario.objects[scenario.object_count++];
        *part = (ScenarioObject){.kind = OBJECT_OBSTACLE, .shape = i % SHAPE_COUNT, .radius = 1.5F};
        part->position.x = scenario.size.x * random_between(&random, -0.48F, 0.48F);
        part->position.y = scenario.size.y * random_between(&random, -0.48F, 0.48F);
        part->points = (Points){NEW(Vec2, 4), part->shape == SHAPE_FENCE ? 3 : 4};
        for (int j = 0; j < part->points.count; j++) {
            part->points.items[j] = vec2_add(part->position, corners[j]);
        }
    }
    Game *game = game_create_from(&scenario, &options, &error);
    if (!game) {
        bench_abort(&error);
    }
    return game;
}

/* Places are given on the file's own map, which is a tenth as wide as the one that is run. */
static Game *start_with(OptionList settings, int threads)
{
    WorldOptions options = bench_crowd(REFERENCE_SHEEP);
    options.sets = settings;
    return start(options, SIMD_AUTO, threads);
}

static void race_variants(const Bench *bench, cJSON *targets)
{
    Race race = {0};
    Runner *plain = enter(&race, start(bench_crowd(REFERENCE_SHEEP), SIMD_AUTO, 1));
    Runner *million = enter(&race, start(bench_crowd(10 * REFERENCE_SHEEP), SIMD_AUTO, 1));
    Runner *cluttered = enter(&race, start_with_obstacles(1000));
    const int first_model = race.count;
    char name[96];
    for (int model = 0; model_names[model]; model++) {
        snprintf(name, sizeof name, "scenario.model=%s", model_names[model]);
        if (model != plain->game->scenario.model) {
            enter(&race, start_with((OptionList){{name}, 1}, 1));
        }
    }
    run(&race, bench->rounds);

    bench_target(bench, targets, "time a sheep at 1,000,000 against 100,000",
                 ratio(&race, million, plain), AT_MAX, 1.5);
    bench_target(bench, targets, "time with 1,000 obstacles against none",
                 ratio(&race, cluttered, plain), AT_MAX, 1.5);
    for (const Runner *runner = race.runners + first_model; runner < race.runners + race.count;
         runner++) {
        snprintf(name, sizeof name, "time of the %s model against heading",
                 model_names[runner->game->scenario.model]);
        bench_target(bench, targets, name, ratio(&race, runner, plain), AT_MAX, 2);
    }
    disband(&race);
}

static double allocated_bytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

/* Of the model that keeps the most, with a house to keep routes to. */
static double bytes_a_sheep(const char *field_size)
{
    const double before = allocated_bytes();
    Game *game = start_with(
        (OptionList){{"scenario.model=sheep", "house a.position=0 0", field_size}, 3}, 2);
    game_step(game);
    const double bytes = allocated_bytes() - before;
    game_destroy(game);
    return bytes / REFERENCE_SHEEP;
}

static double tick_ms(Game *game, int ticks, double percent)
{
    double times[MAX_ROUNDS];
    for (int i = 0; i < ticks; i++) {
        Seconds began = clock_now();
        game_step(game);
        times[i] = (clock_now() - began) * 1000;
    }
    game_destroy(game);
    bench_median(times, ticks);
    return times[(int)((ticks - 1) * percent / 100)];
}

/* Scales the flock until a tick on every core takes its whole 33 ms. */
static int largest_real_time_flock(void)
{
    int sheep = 5 * REFERENCE_SHEEP;
    int largest = 0;
    for (int attempt = 0; attempt < 4; attempt++) {
        double share =
            tick_ms(start(bench_crowd(sheep), SIMD_AUTO, 0), 15, 50) / (1000 * TICK_SECONDS);
        largest = share <= 1 ? max_int(largest, sheep) : largest;
        sheep = clamp_int((int)(sheep / share * 0.96 / 10000) * 10000, 10000, MAP_MAX_SHEEP);
    }
    return largest;
}

static void time_packed_flocks(const Bench *bench, cJSON *json)
{
    static const struct {
        const char *name, *key;
        OptionList settings;
    } cases[] = {
        {"worst tick in ms, all started on one spot, every core",
         "one_spot_worst_tick_ms",
         {{"flock all.to=-24.5 -24.5"}, 1}},
        {"worst tick in ms, all pressing at a 4 m gate, every core",
         "gate_worst_tick_ms",
         {{"flock all.from=-1 -1", "flock all.to=0 1", "obstacle north.points=0 0.2, 0 25",
           "obstacle south.points=0 -0.2, 0 -25", "house a.position=10 0", "goal.radius=1000",
           "goal.weight=1000"},
          7}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const double worst = tick_ms(start_with(cases[i].settings, 0), 90, 100);
        fprintf(bench->out, "  %-58s %9.2f\n", cases[i].name, worst);
        json_add_float(json, cases[i].key, worst);
    }
}

cJSON *bench_flock(const Bench *bench)
{
    cJSON *json = cJSON_CreateObject();
    cJSON *sizes = cJSON_AddArrayToObject(json, "ns_per_sheep_step");
    fprintf(bench->out,
            "\nThe whole tick on crowd, in ns a sheep (LAMMPS: its neighbour-list build alone)\n");
    fprintf(bench->out, "  %9s %9s %9s %9s %9s %9s %9s\n", "sheep", "lists", "LAMMPS", "baseline",
            "avx2", "avx512", "2 threads");
    Gains gains = {0};
    for (int sheep = 1000; sheep <= 10 * REFERENCE_SHEEP; sheep *= 10) {
        Gains at_size = race_size(bench, sizes, sheep);
        gains = sheep == REFERENCE_SHEEP ? at_size : gains;
    }

    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    fprintf(bench->out, "\nAt 100,000 sheep, on one thread unless it says otherwise\n");
    if (gains.over_lists[SIMD_AVX512] > 0) {
        bench_target(bench, targets, "speed with AVX-512 against the lists",
                     gains.over_lists[SIMD_AVX512], AT_MIN, 22);
    }
    if (gains.over_lists[SIMD_AVX2] > 0) {
        bench_target(bench, targets, "speed with AVX2 against the lists",
                     gains.over_lists[SIMD_AVX2], AT_MIN, 16);
    }
    bench_target(bench, targets, "speed of two threads against one", gains.of_two_threads, AT_MIN,
                 1.7);
    race_variants(bench, targets);
    bench_target(bench, targets, "bytes a sheep", bytes_a_sheep("field.size=50 50"), AT_MAX, 150);
    bench_target(bench, targets, "bytes a sheep, on a field 10 km wide",
                 bytes_a_sheep("field.size=1000 1000"), AT_MAX, 150);

    const int largest = largest_real_time_flock();
    bench_target(bench, targets, "millions of sheep at 30 Hz, on every core", largest / 1e6, AT_MIN,
                 1);
    json_add_int(json, "largest_flock_at_30_hz", largest);
    time_packed_flocks(bench, json);
    return json;
}
