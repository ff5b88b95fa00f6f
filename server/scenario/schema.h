/* The table of scenario keys, which gives their parsing, their ranges and their help. */
#pragma once

#include "scenario/scenario.h"

/* The named kinds come first, and are numbered as ObjectKind is. */
typedef enum SectionKind {
    SECTION_FLOCK,
    SECTION_HOUSE,
    SECTION_OBSTACLE,
    SECTION_EXCAVATOR,
    SECTION_SCENARIO,
    SECTION_FIELD,
    SECTION_MOTION,
    SECTION_COHESION,
    SECTION_ALIGNMENT,
    SECTION_SEPARATION,
    SECTION_FEAR,
    SECTION_GOAL,
    SECTION_AVOID,
    SECTION_KINDS,
} SectionKind;

/* NULL-ended. */
extern const char *const section_names[];

typedef enum KeyType {
    KEY_TITLE,
    KEY_CHOICE,
    KEY_YES_NO,
    KEY_COUNT,
    KEY_SEED,
    KEY_NUMBER,
    KEY_HEADING, /* a number, or "random" */
    KEY_PAIR,
    KEY_POINTS,
} KeyType;

typedef struct ScenarioKey {
    SectionKind section;
    KeyType type;
    const char *name;
    size_t offset; /* in a Part for a named section, else in the Scenario */
    const char *help;
    double low, high;
    const char *const *choices;
} ScenarioKey;

extern const ScenarioKey scenario_keys[];
extern const int scenario_key_count;

static inline bool section_is_named(SectionKind kind)
{
    return kind < SECTION_SCENARIO;
}

/* NULL, with the nearest known key in the error, if the section has no such key. */
const ScenarioKey *schema_find(SectionKind section, const char *name, Error *error);

/* `owner` is the Part or the Scenario. */
bool schema_store(const ScenarioKey *key, void *owner, const char *value, Error *error);

/* Returns the number of bytes written. */
int schema_print(const ScenarioKey *key, const void *owner, FILE *out);
