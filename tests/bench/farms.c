/* Whether each farm's crew of bots finishes it, and that waiting does not. */
#include "base/memory.h"
#include "bench/bench.h"
#include "scenario/daily.h"
#include "support/shared_pool.h"
#include "world/crew.h"

enum { MAX_RUNS = 1000, GREAT_FLOCK = 20000 };

typedef struct Run {
    char scenario[SCENARIO_NAME_SIZE];
    int seed;
    int sheep;      /* 0 for the scenario's own */
    bool is_idle;   /* nobody drives */
    double seconds; /* INFINITY where time ran out */
    double fraction_home;
} Run;

static void play(void *context, int index)
{
    Run *run = (Run *)context + index;
    WorldOptions options = {
        .scenario = run->scenario, .sheep = run->sheep, .seed = run->seed, .threads = 1};
    Scenario scenario = bench_load(&options);
    options.bots = run->is_idle ? 0 : scenario.listing.crew;
    Error error;
    Game *game = game_create(&scenario, &options, NULL, &error);
    if (!game) {
        bench_abort(&error);
    }
    while (game->round.outcome == OUTCOME_RUNNING) {
        game_step(game);
    }
    run->seconds =
        game->round.outcome == OUTCOME_ALL_HOME ? (double)game->tick / TICK_RATE : INFINITY;
    run->fraction_home = (double)game_sheep_home(game) / game_rules_sum(game->sheep);
    game_destroy(game);
}

typedef struct Tally {
    int runs, finished;
    double fastest, median, slowest; /* the slowest that finished */
} Tally;

static void play_all(Run *runs, int count)
{
    parallel_for(shared_pool(), shared_pool()->cores, count, play, runs);
}

static Tally tally_runs(const Run *runs, int count)
{
    double values[MAX_RUNS] = {0};
    Tally tally = {.runs = count};
    for (int i = 0; i < count; i++) {
        values[i] = runs[i].seconds;
        tally.finished += !isinf(values[i]);
    }
    tally.median = bench_median(values, count);
    tally.fastest = values[0];
    tally.slowest = values[max_int(tally.finished - 1, 0)];
    return tally;
}

static const char *verdict(Tally tally)
{
    return tally.finished * 20 >= tally.runs * 19 ? "met" : "MISSED";
}

static cJSON *tally_json(const char *name, Tally tally)
{
    cJSON *row = cJSON_CreateObject();
    cJSON_AddStringToObject(row, "name", name);
    json_add_int(row, "runs", tally.runs);
    json_add_int(row, "finished", tally.finished);
    json_add_float(row, "fastest", tally.fastest);
    json_add_float(row, "median", tally.median);
    json_add_float(row, "slowest", tally.slowest);
    return row;
}

static cJSON *measure_farm(const Bench *bench, const Scenario *scenario, Run *runs)
{
    const int divisor = scenario_sheep_count(scenario) > GREAT_FLOCK ? 50 : 5;
    const int seeds = max_int(bench->seeds / divisor, 1);
    for (int i = 0; i <= seeds; i++) {
        runs[i] = (Run){.seed = i % seeds + 1, .is_idle = i == seeds};
        memcpy(runs[i].scenario, scenario->name, sizeof scenario->name);
    }
    play_all(runs, seeds + 1);
    const Tally tally = tally_runs(runs, seeds);
    const Run *idle = &runs[seeds];
    cJSON *row = tally_json(scenario->name, tally);
    json_add_float(row, "idle_percent", 100 * idle->fraction_home);
    fprintf(bench->out, "  %-10s %4d %3d of %3d %8.0f %9.0f %5.0f%%  %s\n", scenario->name,
            scenario->listing.crew, tally.finished, seeds, tally.median, tally.slowest,
            100 * idle->fraction_home, isinf(idle->seconds) ? verdict(tally) : "MISSED");
    return row;
}

static cJSON *measure_days(const Bench *bench, Run *runs)
{
    for (int day = 0; day < bench->seeds; day++) {
        runs[day] = (Run){.seed = 1};
        bench_name_day(day, runs[day].scenario);
    }
    play_all(runs, bench->seeds);
    const Tally tally = tally_runs(runs, bench->seeds);
    fprintf(bench->out,
            "  daily, from 2027-01-01: %d of %d days, in %.0f to %.0f s, median %.0f  %s\n",
            tally.finished, tally.runs, tally.fastest, tally.slowest, tally.median, verdict(tally));
    return tally_json(DAILY_NAME, tally);
}

/* Each farm with the largest flock that the menu offers, and `paddock` with a larger one. */
static cJSON *measure_grown_farms(const Bench *bench, Run *runs)
{
    runs[0] = (Run){"paddock", .seed = 1, .sheep = 5000};
    int count = 1;
    for (int i = 0; scenario_built_in_name(i, runs[count].scenario); i++) {
        Run *run = &runs[count];
        Scenario scenario = bench_load(&(WorldOptions){.scenario = run->scenario});
        run->seed = 1;
        run->is_idle = false;
        run->sheep = crew_largest_flock(scenario_sheep_count(&scenario));
        count +=
            scenario.listing.group != GROUP_LAB && run->sheep > scenario_sheep_count(&scenario);
        scenario_free(&scenario);
    }
    play_all(runs, count);
    const Tally tally = tally_runs(runs, count);
    fprintf(bench->out, "  grown by --sheep: %d of %d maps, in %.0f to %.0f s  %s\n",
            tally.finished, count, tally.fastest, tally.slowest,
            tally.finished == count ? "met" : "MISSED");
    return tally_json("grown", tally);
}

cJSON *bench_farms(const Bench *bench)
{
    cJSON *json = cJSON_CreateArray();
    Run *runs = NEW(Run, MAX_RUNS);
    fprintf(bench->out, "\nFarms played by their crews of bots (target: 19 of 20 seeds, and no win "
                        "with nobody driving)\n");
    fprintf(bench->out, "  %-10s %4s %10s %8s %9s %6s\n", "", "crew", "finished", "median s",
            "slowest s", "idle");
    char name[SCENARIO_NAME_SIZE];
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        Scenario scenario = bench_load(&(WorldOptions){.scenario = name});
        if (scenario.listing.group != GROUP_LAB && !daily_is_name(name)) {
            cJSON_AddItemToArray(json, measure_farm(bench, &scenario, runs));
        }
        scenario_free(&scenario);
    }
    cJSON_AddItemToArray(json, measure_days(bench, runs));
    cJSON_AddItemToArray(json, measure_grown_farms(bench, runs));
    free(runs);
    return json;
}
