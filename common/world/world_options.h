/* The options that choose a world, which every program takes. */
#pragma once

#include "base/options.h"

enum { WORLD_MAX_BOTS = 128, WORLD_OPTION_COUNT = 8 };

typedef enum Simd { SIMD_AUTO, SIMD_BASELINE, SIMD_AVX2, SIMD_AVX512, SIMD_COUNT } Simd;

typedef enum Skill { SKILL_HARD, SKILL_NORMAL, SKILL_EASY, SKILL_COUNT } Skill;

/* NULL-ended. */
extern const char *const simd_names[];
extern const char *const skill_names[];

typedef struct WorldOptions {
    const char *scenario; /* NULL for the default */
    OptionList sets;
    int sheep;    /* 0 keeps the scenario's */
    int64_t seed; /* negative keeps the scenario's */
    int bots;
    int threads; /* 0 chooses by the size of the flock */
    int simd;    /* a Simd */
    int skill;   /* a Skill */

    /* These are the caller's choice, and no option sets them. */
    bool checks_routes; /* also warn of sheep and drivers with no way to their house */
    /* Given every mistake in a scenario but the last, which is the error. With NULL, the error
     * holds as many as fit. */
    void (*report_mistake)(const Error *mistake);
} WorldOptions;

static inline WorldOptions world_options_default(void)
{
    return (WorldOptions){.seed = -1};
}

/* Fills `rows` with options that write to `world`. */
OptionGroup world_options_group(WorldOptions *world, Option rows[WORLD_OPTION_COUNT]);

bool world_options_given(const WorldOptions *world);
