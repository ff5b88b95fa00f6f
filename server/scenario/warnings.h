/* Finds what is valid in a scenario but probably not meant. It changes nothing else. */
#pragma once

#include "scenario/parse.h"

/* Fills in the warnings of a scenario that has just been validated. */
void warnings_find(Scenario *scenario, const ParsedScenario *parsed, bool is_encoding_guessed);

/* Adds those for sheep and drivers with no way to their house. It builds the map's walls. */
void warnings_check_routes(Scenario *scenario, const ParsedScenario *parsed);
