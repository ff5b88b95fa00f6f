#include "bench/bench.h"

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
