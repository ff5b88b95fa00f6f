#include "scenario/farm_limits.h"

bool farm_limits_check(const Scenario *scenario, Error *error)
{
    for (int i = 0; i < scenario->object_count; i++) {
        if (*scenario->objects[i].file) {
            return FAIL(error, "a flock comes from a file, which a link cannot hold");
        }
    }
    const int sheep = scenario_sheep_count(scenario);
    return sheep <= FARM_MAX_SHEEP ||
           FAIL(error, "the farm has %d sheep, and a link holds at most %d", sheep, FARM_MAX_SHEEP);
}
