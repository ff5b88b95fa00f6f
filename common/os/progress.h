/* A progress line on standard error, shown on a terminal only. */
#pragma once

#include "base/error.h"
#include "base/tick.h"

typedef struct Progress {
    Seconds next;
    bool on_terminal, shown;
} Progress;

Progress progress_start(Seconds now);

/* Redraws at most four times a second. */
void progress_show(Progress *progress, Seconds now, const char *format, ...) PRINTF_LIKE(3);

void progress_end(Progress *progress);
