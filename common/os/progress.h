/* A line on standard error that rewrites itself a few times a second, on a terminal only. */
#pragma once

#include "base/error.h"
#include "base/tick.h"

typedef struct Progress {
    Seconds next;
    bool on_terminal, shown;
} Progress;

Progress progress_start(Seconds now);

/* Cheap to call when it is not yet time. */
void progress_show(Progress *progress, Seconds now, const char *format, ...) PRINTF_LIKE(3);

/* Rubs the line out. */
void progress_end(Progress *progress);
