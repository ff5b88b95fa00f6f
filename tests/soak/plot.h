/* A line plot over time, as an SVG element. */
#pragma once

#include "soak/timeline.h"

/* The value for the span between two samples, or NAN if there is none. */
typedef double PlotValue(const TimelineSample *before, const TimelineSample *sample);

/* The texts are written as they are, so they must not hold markup. */
typedef struct Plot {
    const char *title, *note;
    PlotValue *value;
    PlotValue *peak; /* a second, fainter line; may be NULL */
    double min_top;  /* the axis reaches at least this */
    double limit;    /* a dashed line, if the axis reaches it; 0 for none */
} Plot;

/* The page's style sheet gives the classes: grid, value, peak, limit. */
void plot_write(const Plot *plot, const Timeline *timeline, FILE *out);
