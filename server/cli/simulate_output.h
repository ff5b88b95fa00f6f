/* The files that `simulate` writes: the trace and the statistics. Neither may overwrite the
 * scenario, a flock's file, a recording or the other. */
#pragma once

#include <stdio.h>

#include "game/game.h"
#include "recording/trace_csv.h"

/* Start with only the first two lines set. */
typedef struct SimulateOutput {
    const char *trace_path, *stats_path; /* NULL for none; "-" is standard output */
    int64_t every;                       /* only ticks that this divides are written */

    TraceCsv *trace;
    FILE *stats;
} SimulateOutput;

/* `source` is the name or path that was loaded, or NULL. A failure changes no file. */
bool simulate_output_open(SimulateOutput *output, const char *source, const Scenario *scenario,
                          Error *error);

bool simulate_output_write(SimulateOutput *output, const Game *game, Error *error);

bool simulate_output_uses_stdout(const SimulateOutput *output);

/* Also after a failure to open. */
void simulate_output_close(SimulateOutput *output);
