/* Turns a ParsedScenario into a Scenario: applies defaults, and checks every value. */
#pragma once

#include "scenario/parse.h"

/* Only the name and description may be set beforehand. Free the scenario even on failure. */
bool validate_scenario(Scenario *scenario, const ParsedScenario *parsed, Error *error);
