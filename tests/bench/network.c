/* Bandwidth, accuracy and the server's cost, from real soaks over real sockets. */
#include "base/memory.h"
#include "bench/load.h"

typedef struct Check {
    const char *field, *name;
    Bound bound;
    double target;
} Check;

typedef struct Case {
    const char *name;
    const char *arguments[20];
    Check checks[4];
} Case;

static const Case cases[] = {
    {"1,000 running sheep, 100 ms round trip",
     {"--scenario", "crowd", "--latency", "100"},
     {{"sheep_tracked_min", "fewest sheep shown", AT_LEAST, 1000},
      {"kbit_per_client_max", "kbit/s", AT_MOST, 125},
      {"encrypted", "players encrypted", AT_LEAST, 4},
      {"error_cm_p99", "error at p99, cm", AT_MOST, 5}}},
    /* With no fear, the players' excavators leave the flock grazing. */
    {"1,000 grazing sheep, 100 ms round trip",
     {"--scenario", "crowd", "--set", "scenario.model=sheep", "--set", "fear.weight=0", "--latency",
      "100"},
     {{"sheep_tracked_min", "fewest sheep shown", AT_LEAST, 1000},
      {"kbit_per_client_max", "kbit/s", AT_MOST, 50}}},
    {"100,000 running sheep, 100 ms round trip",
     {"--scenario", "crowd", "--sheep", "100000", "--latency", "100"},
     {{"kbit_busiest_second", "kbit/s in the busiest second", AT_MOST, 256},
      {"sheep_tracked_min", "fewest sheep tracked", AT_LEAST, 1000},
      {"sheep_as_density", "sheep on the density map, roughly", AT_LEAST, 70000},
      {"join_seconds_max", "seconds from connecting to playing", AT_MOST, 1}}},
    {"1,000 running sheep, 150 ms, 30 ms jitter, 5% loss",
     {"--scenario", "crowd", "--latency", "150", "--jitter", "30", "--loss", "5"},
     {{"starved_percent", "starved frames, %", AT_MOST, 1},
      {"jumps", "jumps or steps back of the interpolation clock", AT_MOST, 0},
      {"error_cm_max", "largest error, cm", AT_MOST, 50}}},
    {"1,000 running sheep, 1,000 ms, 100 ms jitter, 25% loss, 25% duplicates",
     {"--scenario", "crowd", "--latency", "1000", "--jitter", "100", "--loss", "25", "--duplicate",
      "25", "--clients", "8"},
     {{"encrypted", "players that joined, encrypted", AT_LEAST, 8},
      {"dropped", "players dropped", AT_MOST, 0},
      {"mismatches", "wrong decodes", AT_MOST, 0}}},
};

static cJSON *add_case(const Bench *bench, cJSON *json, const char *name)
{
    fprintf(bench->out, "\n%s\n", name);
    cJSON *row = cJSON_CreateObject();
    cJSON_AddStringToObject(row, "name", name);
    cJSON_AddItemToArray(json, row);
    return row;
}

static void measure_full_server(const Bench *bench, cJSON *json)
{
    const char *const *world = ARGS("--scenario", "crowd", "--sheep", "10000");
    const Load load = load_server(world, 128);
    cJSON *report = load.report;
    cJSON *row = add_case(bench, json, "128 players, 10,000 running sheep");
    cJSON *targets = cJSON_AddArrayToObject(row, "targets");
    bench_target(bench, targets, "players that joined and stayed",
                 load_figure(report, "joined") - load_figure(report, "dropped"), AT_LEAST, 128);
    bench_target(bench, targets, "sheep tracked", load_figure(report, "sheep_tracked_mean"),
                 AT_LEAST, 1000);
    bench_target(bench, targets, "cores used by the server", load.cores, AT_MOST, 0.5);
    bench_target(bench, targets, "peak memory of the server, MiB", load.mebibytes, AT_MOST, 150);
    bench_target(bench, targets, "processor time, encrypted over plain",
                 load_encryption_cost(world, 128), AT_MOST, 1.25);
    cJSON_AddItemToObject(row, "soak", report);
}

/* With few sheep, nearly all of the server's time goes on its players. */
static void measure_websocket(const Bench *bench, cJSON *json)
{
    cJSON *row = add_case(bench, json, "64 players, 60 sheep");
    bench_target(bench, cJSON_AddArrayToObject(row, "targets"),
                 "processor time, WebSocket over plain UDP",
                 load_websocket_cost(ARGS("--scenario", "paddock"), 64), AT_MOST, 1.5);
}

cJSON *bench_network(const Bench *bench)
{
    cJSON *json = cJSON_CreateArray();
    for (const Case *setup = cases; setup < cases + COUNT_OF(cases); setup++) {
        cJSON *report = load_soak(setup->arguments);
        cJSON *row = add_case(bench, json, setup->name);
        cJSON *targets = cJSON_AddArrayToObject(row, "targets");
        for (const Check *check = setup->checks;
             check < setup->checks + COUNT_OF(setup->checks) && check->name; check++) {
            bench_target(bench, targets, check->name, load_figure(report, check->field),
                         check->bound, check->target);
        }
        cJSON_AddItemToObject(row, "soak", report);
    }
    measure_full_server(bench, json);
    measure_websocket(bench, json);
    return json;
}
