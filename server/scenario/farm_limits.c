#include "scenario/farm_limits.h"

bool farm_limits_check(const Scenario *scenario, Error *error)
{
    const int sheep = scenario_sheep_count(scenario);
    return sheep <= FARM_MAX_SHEEP ||
           FAIL(error, "the farm has %d sheep, and a link holds at most %d", sheep, FARM_MAX_SHEEP);
}
