/* The report of a finished soak: its figures, and advice for the server's operator. */
#pragma once

#include "soak/soak.h"

typedef struct Report {
    bool passed;
    Error failure; /* the first failure */
    Seconds duration;
    int clients, joined, encrypted, dropped, joins, resumes, jumps;
    int64_t mismatches, snapshots;
    int sheep, home, rounds; /* `home` is of the best round */
    int sheep_tracked_min, sheep_as_density;
    double kbit_mean, kbit_max, kbit_peak, sheep_tracked_mean, starved_percent, join_seconds_max;

    bool has_own_server;
    double error_cm_p99, error_cm_max, tick_ms_p50, tick_ms_p99;
    int64_t memory_growth_kib;
} Report;

/* Fills in all but the duration and the memory. */
Report report_make(const Soak *soak);

void report_print(const Report *report, FILE *out);
void report_print_json(const Report *report);
