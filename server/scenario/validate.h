/* Turns a draft into a scenario: reads its values, fills in the defaults, and checks the whole. */
#pragma once

#include "scenario/parse.h"

/* The scenario must start with only its name set. Free it whether or not this succeeds. */
bool validate_scenario(Scenario *scenario, const ParsedScenario *parsed, Error *error);
