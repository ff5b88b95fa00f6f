#include "local/scenario_catalog.h"

#include "base/random.h"
#include "base/utf8.h"
#include "os/clock.h"
#include "scenario/scenario.h"

bool scenario_catalog_read(const char *path, ScenarioSummary *summary, Error *error)
{
    Scenario scenario;
    if (!scenario_load(&scenario, &(WorldOptions){.scenario = path, .seed = -1}, clock_today(),
                       error)) {
        return false;
    }
    *summary = (ScenarioSummary){.is_built_in = scenario.is_built_in,
                                 .checksum = scenario.checksum,
                                 .sheep = scenario_sheep_count(&scenario),
                                 .listing = scenario.listing,
                                 .map = scenario_map(&scenario)};
    utf8_copy_plain(summary->name, sizeof summary->name, path);
    utf8_copy_plain(summary->level, sizeof summary->level, scenario.name);
    utf8_copy_plain(summary->title, sizeof summary->title, scenario.title);
    utf8_copy_plain(summary->description, sizeof summary->description, scenario.description);
    Random rng = {0};
    const int sheep_per_dot =
        1 + summary->sheep / 160; /* which leaves room for 32 flocks to round up */
    for (const ScenarioObject *it = scenario.objects; it < scenario.objects + scenario.object_count;
         it++) {
        for (int i = 0;
             it->kind == OBJECT_FLOCK && i < it->count && summary->dot_count < SUMMARY_MAX_DOTS;
             i += sheep_per_dot) {
            const Vec2 at = scenario_flock_point(it, random_below(&rng, 1 << 16), 1 << 16);
            summary->dots[summary->dot_count++] = (SheepDot){at, (Tribe)it->tribe};
        }
    }
    scenario_free(&scenario);
    return true;
}

void scenario_catalog_list(ScenarioList *list)
{
    char name[SCENARIO_NAME_SIZE];
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        ScenarioSummary summary;
        if (scenario_catalog_read(name, &summary, &(Error){0})) {
            scenario_list_add(list, &summary);
        }
    }
}
