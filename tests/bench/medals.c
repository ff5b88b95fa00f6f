/* The medal times that playtests give each farm and crew, beside those in the files, and what a
 * plain driver earns. set_medals.py writes them to the files. */
#include "base/memory.h"
#include "bench/bench.h"
#include "game/playtest.h"
#include "scenario/daily.h"
#include "support/plain_driver.h"
#include "support/shared_pool.h"

enum { PLAIN_SEEDS = 3, PLAIN_MOST_SHEEP = 1000, MAX_FARMS = 1000, CREW_SHORTFALL = 4 };

static const PlainStyle styles[] = {
    {.mob_radius = 0, .gap = 6, .width = 3, .period = 5},
    {.mob_radius = 12, .gap = 3, .width = 2, .period = 4},
    {.mob_radius = 12, .gap = 6, .width = 5, .period = 6},
    {.mob_radius = 30, .gap = 2, .width = 2, .period = 5},
    {.mob_radius = 30, .gap = 5, .width = 6, .period = 8},
};

typedef struct Farm {
    char name[SCENARIO_NAME_SIZE];
    bool is_daily;
    Listing listing;
    PlaytestResult own;
    PlaytestResult crews[LISTING_MOST_CREW + 1];  /* by size; no runs for the farm's own */
    double plain[COUNT_OF(styles) * PLAIN_SEEDS]; /* seconds, or INFINITY */
    int plain_runs;
} Farm;

static void run_playtest(const Scenario *scenario, int drivers, PlaytestResult *result)
{
    Error error;
    if (!playtest_run(scenario, (PlaytestDef){.drivers = drivers}, result, &error)) {
        bench_abort(&error);
    }
}

static void drive_plainly(Farm *farm)
{
    const float bronze = listing_medal_times(&farm->listing, 1)[MEDAL_BRONZE];
    for (int seed = 1; seed <= (farm->is_daily ? 1 : PLAIN_SEEDS); seed++) {
        for (int i = 0; i < COUNT_OF(styles); i++) {
            Error error;
            const WorldOptions options = {.scenario = farm->name, .seed = seed, .threads = 1};
            Game *game = game_load(&options, 0, NULL, &error);
            if (!game) {
                bench_abort(&error);
            }
            farm->plain[farm->plain_runs++] = plain_driver_play(game, styles[i], bronze);
            game_destroy(game);
        }
    }
}

static void measure(void *context, int index)
{
    Farm *farm = (Farm *)context + index;
    Scenario scenario = bench_load(&(WorldOptions){.scenario = farm->name, .seed = -1});
    const int own_crew = scenario.listing.crew;
    farm->listing = scenario.listing;
    run_playtest(&scenario, own_crew, &farm->own);
    for (int crew = LISTING_LEAST_CREW; crew <= LISTING_MOST_CREW && !farm->is_daily; crew++) {
        if (crew != own_crew && crew * CREW_SHORTFALL >= own_crew) {
            run_playtest(&scenario, crew, &farm->crews[crew]);
        }
    }
    if (scenario_sheep_count(&scenario) <= PLAIN_MOST_SHEEP) {
        drive_plainly(farm);
    }
    scenario_free(&scenario);
}

static void report_crew(const Bench *bench, const Farm *farm, int crew, cJSON *crews)
{
    const PlaytestResult *result = crew == farm->listing.crew ? &farm->own : &farm->crews[crew];
    const float *filed = listing_medal_times(&farm->listing, crew);
    cJSON *row = cJSON_CreateObject();
    cJSON_AddItemToArray(crews, row);
    json_add_int(row, "drivers", crew);
    json_add_int(row, "won", result->won);
    fprintf(bench->out, "  %-10s %4d %3d of %2d %6.1f %4d %7.0f", farm->name, crew, result->won,
            result->runs, (double)result->best, (int)result->best_seed, (double)result->median);
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
        json_add_float(row, medal_names[medal], result->medal_times[medal]);
        fprintf(bench->out, " %4.0f (%4.0f)", (double)result->medal_times[medal],
                (double)filed[medal]);
    }
    fputc('\n', bench->out);
}

static int plain_golds(const Farm *farm)
{
    int golds = 0;
    for (int i = 0; i < farm->plain_runs; i++) {
        golds += medal_earned(listing_medal_times(&farm->listing, 1), farm->plain[i]) == MEDAL_GOLD;
    }
    return golds;
}

static bool is_gold_shown(const Farm *farm)
{
    return farm->own.won > 0 && farm->own.best <= farm->listing.medal_times[MEDAL_GOLD];
}

static cJSON *report_farm(const Bench *bench, Farm *farm)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", farm->name);
    json_add_int(json, "crew", farm->listing.crew);
    cJSON *crews = cJSON_AddArrayToObject(json, "crews");
    for (int crew = 1; crew <= max_int(farm->listing.crew, LISTING_MOST_CREW); crew++) {
        if (crew == farm->listing.crew || (crew <= LISTING_MOST_CREW && farm->crews[crew].runs)) {
            report_crew(bench, farm, crew, crews);
        }
    }
    const int golds = plain_golds(farm);
    if (farm->plain_runs > 0) {
        const double median = bench_median(farm->plain, farm->plain_runs);
        fprintf(bench->out, "%14s plain driver: best %.1f, median %.0f, gold in %d of %d;", "",
                farm->plain[0], median, golds, farm->plain_runs);
        json_add_int(json, "plain_golds", golds);
    } else {
        fprintf(bench->out, "%14s too many sheep for one plain driver;", "");
    }
    const bool is_met = is_gold_shown(farm) && (golds == 0 || farm->listing.ladder == 1);
    fprintf(bench->out, " %s\n", is_met ? "met" : "MISSED");
    return json;
}

static cJSON *report_days(const Bench *bench, const Farm *days, int count)
{
    int shown = 0;
    int golds = 0;
    float fastest = INFINITY;
    float slowest = 0;
    for (const Farm *day = days; day < days + count; day++) {
        const float ratio = day->own.best / day->listing.medal_times[MEDAL_GOLD];
        fastest = min_float(fastest, ratio);
        slowest = max_float(slowest, ratio);
        shown += is_gold_shown(day);
        golds += plain_golds(day) > 0;
    }
    fprintf(bench->out,
            "  daily, %d days from 2027-01-01: the bots' best run won gold on %d, in %.2f to %.2f "
            "of its time; a plain driver won it on %d  %s\n",
            count, shown, (double)fastest, (double)slowest, golds,
            shown == count && golds == 0 ? "met" : "MISSED");
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", DAILY_NAME);
    json_add_int(json, "days", count);
    json_add_int(json, "bot_golds", shown);
    json_add_int(json, "plain_golds", golds);
    return json;
}

cJSON *bench_medals(const Bench *bench)
{
    Farm *farms = NEW(Farm, MAX_FARMS);
    int count = 0;
    for (int i = 0; scenario_built_in_name(i, farms[count].name); i++) {
        Scenario scenario = bench_load(&(WorldOptions){.scenario = farms[count].name});
        count += scenario.listing.ladder > 0;
        scenario_free(&scenario);
    }
    const int days = max_int(bench->seeds / 4, 1);
    for (int day = 0; day < days; day++) {
        farms[count + day].is_daily = true;
        bench_name_day(day, farms[count + day].name);
    }
    parallel_for(shared_pool(), shared_pool()->cores, count + days, measure, farms);

    fprintf(bench->out, "\nMedals (target: bots win each gold, and past the lesson a plain driver "
                        "wins none)\n");
    fprintf(bench->out, "  %-10s %4s %9s %6s %4s %7s  %s\n", "", "crew", "won", "best s", "seed",
            "median", "gold, silver, bronze (in the file)");
    cJSON *json = cJSON_CreateArray();
    for (int i = 0; i < count; i++) {
        cJSON_AddItemToArray(json, report_farm(bench, &farms[i]));
    }
    cJSON_AddItemToArray(json, report_days(bench, farms + count, days));
    free(farms);
    return json;
}
