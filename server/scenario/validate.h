/* Turns a ParsedScenario into a Scenario: applies defaults, and checks every value. */
#pragma once

#include "scenario/parse.h"

/* Only the name and description may be set beforehand. It adds what is wrong to the mistakes of
 * `parsed`. Free the scenario even then. */
void validate_scenario(Scenario *scenario, ParsedScenario *parsed);
