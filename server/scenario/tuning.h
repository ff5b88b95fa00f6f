/* Changes the flock rules of a running game, and saves the result as a scenario. */
#pragma once

#include "scenario/schema.h"

/* Applies "SECTION.KEY=VALUE", which it modifies. Returns the key; NULL if nothing has changed. */
const IniKey *tuning_set_rule(Rules *rules, char *assignment, Error *error);

/* Writes a Lab scenario with these rules. It refuses a file that exists. */
bool tuning_save(const Scenario *scenario, const Rules *rules, const char *path, Error *error);
