/* The farm of the day: a scenario file generated from a date. */
#pragma once

#include "scenario/scenario.h"

#define DAILY_NAME "daily"

/* "daily", or "daily-" and then only digits and hyphens, whether or not they make a date. */
bool daily_is_name(const char *name);

/* The file for "daily-2026-12-23", or for "daily", which is `today`. `dated_name` gets the
 * first form. The caller frees the text. NULL if the name holds no date. */
char *daily_generate(const char *name, Day today, char dated_name[SCENARIO_NAME_SIZE],
                     Error *error);

/* That day's medal time in release 0.2.0, which its checksum counts. */
int daily_first_medal(const char *dated_name, Medal medal);
