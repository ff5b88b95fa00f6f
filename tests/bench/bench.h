/* The parts of the benchmark. Each prints its table, and returns the same figures as JSON. */
#pragma once

#include <stdio.h>

#include "base/json.h"
#include "game/game.h"
#include "os/subprocess.h"

enum { BENCH_MAX_ROUNDS = 99 };

typedef struct Bench {
    FILE *out;  /* for the tables */
    int rounds; /* of interleaved runs; figures are their medians */
    int seeds;  /* for each herding case */
} Bench;

cJSON *bench_flock(const Bench *bench);
cJSON *bench_station(const Bench *bench);
cJSON *bench_herding(const Bench *bench);
cJSON *bench_farms(const Bench *bench);
cJSON *bench_medals(const Bench *bench);
cJSON *bench_library(const Bench *bench);
cJSON *bench_network(const Bench *bench);
cJSON *bench_capacity(const Bench *bench);
cJSON *bench_rooms(const Bench *bench);
cJSON *bench_page(const Bench *bench);
cJSON *bench_camera(const Bench *bench);

/* Sorts the values. */
double bench_median(double *values, int count);

/* Prints one row of a table of targets, and adds it to a JSON array. */
typedef enum Bound { AT_LEAST, AT_MOST } Bound;
void bench_target(const Bench *bench, cJSON *targets, const char *name, double value, Bound bound,
                  double target);

/* Ends the program: a benchmark that cannot run must not print figures. */
_Noreturn void bench_abort(const Error *error);
_Noreturn void bench_abort_child(const char *name, const Subprocess *child);

/* Ends the program if it does not load. */
Scenario bench_load(const WorldOptions *options);

/* The name of the farm of the day, this many days after 2027-01-01. */
void bench_name_day(int day, char name[SCENARIO_NAME_SIZE]);

/* `crowd` with this many sheep. */
WorldOptions bench_crowd(int sheep);
