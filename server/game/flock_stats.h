/* Measures a flock: the order parameters that studies of flocking report. */
#pragma once

#include "flock/flock.h"

/* Of the sheep still out; NAN where there are too few. */
typedef struct FlockStats {
    double speed;        /* m/s */
    double polarisation; /* the length of the mean of unit(v), from 0 to 1 */
    double spread;       /* metres from the flock's centre */
    double nearest;      /* metres to the nearest other sheep, however far */
    double hull_area;    /* square metres within their convex hull */
    double running;      /* the share that are faster than 0.5 m/s */
} FlockStats;

FlockStats flock_stats_measure(const Flock *flock);
