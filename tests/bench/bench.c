#include "bench/bench.h"

#include <time.h>

#include "os/clock.h"
#include "scenario/daily.h"

#include <stdlib.h>

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double bench_median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

void bench_target(const Bench *bench, cJSON *targets, const char *name, double value, Bound bound,
                  double target)
{
    bool met = bound == AT_LEAST ? value >= target : value <= target;
    fprintf(bench->out, "  %-58s %9.2f  %s %-6g %s\n", name, value,
            bound == AT_LEAST ? ">=" : "<=", target, met ? "met" : "MISSED");
    cJSON *row = cJSON_CreateObject();
    cJSON_AddStringToObject(row, "name", name);
    json_add_float(row, "value", value);
    json_add_float(row, bound == AT_LEAST ? "at_least" : "at_most", target);
    cJSON_AddBoolToObject(row, "met", met);
    cJSON_AddItemToArray(targets, row);
}

void bench_abort(const Error *error)
{
    exit((int)error_report("muster-bench", error, EXIT_FAILED));
}

void bench_abort_child(const char *name, const Subprocess *child)
{
    Error error;
    error_format(&error, "%s gave no figures (exit status %d): %s", name, child->status,
                 child->err.text);
    bench_abort(&error);
}

WorldOptions bench_crowd(int sheep)
{
    WorldOptions options = world_options_default();
    options.scenario = "crowd";
    options.sheep = sheep;
    return options;
}

Scenario bench_load(const WorldOptions *options)
{
    Scenario scenario;
    Error error;
    if (!scenario_load(&scenario, options, clock_today(), &error)) {
        bench_abort(&error);
    }
    return scenario;
}

void bench_name_day(int day, char name[SCENARIO_NAME_SIZE])
{
    struct tm date = {.tm_year = 2027 - 1900, .tm_mday = 1 + day};
    timegm(&date);
    strftime(name, SCENARIO_NAME_SIZE, DAILY_NAME "-%Y-%m-%d", &date);
}
