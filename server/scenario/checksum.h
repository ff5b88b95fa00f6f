/* The checksum under which a scenario's best times are stored. It is FNV-1a. */
#pragma once

#include "scenario/parse.h"

static inline uint32_t checksum_add(uint32_t checksum, uint32_t word)
{
    return (checksum ^ word) * 16777619U;
}

/* Only the keys that were given count, so a later release with more keys gives the same sum. */
uint32_t checksum_of_keys(const ParsedScenario *parsed, bool is_built_in);
