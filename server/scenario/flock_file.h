/* Reads a flock's positions and velocities from CSV, such as one tick of a trace. */
#pragma once

#include "scenario/scenario.h"

/* Reads `flock->file`, which is relative to the folder of the path `beside`, and makes it absolute.
 * Fills in the flock's starts, count, tick and bounding box. The error names the file and line. */
bool flock_file_read(ScenarioObject *flock, const Scenario *scenario, const char *beside,
                     Error *error);
