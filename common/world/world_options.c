#include "world/world_options.h"

#include <string.h>

#include "base/parallel.h"
#include "world/map.h"

const char *const simd_names[] = {"auto", "baseline", "avx2", "avx512", NULL};
const char *const skill_names[] = {"hard", "normal", "easy", NULL};

OptionGroup world_options_group(WorldOptions *world, Option rows[WORLD_OPTION_COUNT])
{
    const Option table[WORLD_OPTION_COUNT] = {
        {"--scenario", "NAME|FILE", "a built-in scenario, a file or a farm's link (paddock)",
         RELOAD_NEXT_ROUND, .text = &world->scenario},
        {"--set", "'SECTION.KEY=VALUE'", "override one key; repeatable", RELOAD_NEXT_ROUND,
         .list = &world->sets},
        {"--sheep", "N", "this many sheep; the map grows to keep the density", RELOAD_NEXT_ROUND,
         .int_value = &world->sheep, .low = 1, .high = MAP_MAX_SHEEP},
        {"--seed", "N", "the random seed (the scenario's)", RELOAD_NEXT_ROUND,
         .int64_value = &world->seed},
        {"--bots", "N", "excavators driven by the server (0)", RELOAD_AT_ONCE,
         .int_value = &world->bots, .high = WORLD_MAX_BOTS},
        {"--skill", "LEVEL", "of the bots: easy, normal or hard (hard)", RELOAD_AT_ONCE,
         .int_value = &world->skill, .choices = skill_names},
        {"--threads", "N", "threads for the flock; 0 chooses by its size (0)", RELOAD_NEXT_ROUND,
         .int_value = &world->threads, .high = PARALLEL_MAX_THREADS},
        {"--simd", "WIDTH", "auto, baseline, avx2 or avx512; same result (auto)", RELOAD_NEXT_ROUND,
         .int_value = &world->simd, .choices = simd_names},
    };
    memcpy(rows, table, sizeof table);
    return (OptionGroup){"World", rows, WORLD_OPTION_COUNT};
}

bool world_options_given(const WorldOptions *world)
{
    return world->scenario || world->sets.count > 0 || world->sheep > 0 || world->seed >= 0 ||
           world->bots > 0 || world->threads > 0 || world->simd != SIMD_AUTO ||
           world->skill != SKILL_HARD;
}
