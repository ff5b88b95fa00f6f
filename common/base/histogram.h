/* Percentiles of any number of measurements, in fixed memory, to within 1%. */
#pragma once

#include <stdint.h>

enum { HISTOGRAM_BINS = 2560 };

typedef struct Histogram {
    int64_t bins[HISTOGRAM_BINS];
    int64_t count;
} Histogram;

/* Values from 0.0001 to ten million keep their precision. */
void histogram_add(Histogram *histogram, double value);

/* 0 if it is empty. */
double histogram_percentile(const Histogram *histogram, double percent);
