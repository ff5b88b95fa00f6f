/* The table of scenario keys, with their types, ranges and help. */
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
extern const char *const layout_names[];

extern const IniKey scenario_keys[];

static inline bool schema_is_in(const IniKey *key, SectionKind section)
{
    return !strcmp(key->section, section_names[section]);
}

/* Such as gold_2. */
static inline bool schema_is_crew_medal(const IniKey *key)
{
    return key->is_time && strpbrk(key->name, "234");
}

static inline bool section_is_named(SectionKind kind)
{
    return kind < SECTION_SCENARIO;
}

/* The first word of a section's heading. `obstacle_kind` is OBSTACLE_PLAIN for all else. */
static inline const char *section_word(SectionKind kind, ObstacleKind obstacle_kind)
{
    return kind == SECTION_OBSTACLE ? obstacle_kind_names[obstacle_kind] : section_names[kind];
}

typedef struct Heading {
    char text[SCENARIO_NAME_SIZE + 16];
} Heading;

/* Such as "[pond mill]". */
Heading schema_heading(const ScenarioObject *object);

/* NULL, with the nearest known key in the error, if the section has no such key. `word` is the
 * section as it was typed, such as "pond". */
const IniKey *schema_find(SectionKind section, const char *word, const char *name, Error *error);

/* The first key of that name, in any section, or NULL. */
const IniKey *schema_find_anywhere(const char *name);

/* Whether the object uses the key: a disc has no corners, and a fence no radius. */
bool schema_applies(const IniKey *key, const ScenarioObject *object);

/* `record` is a ScenarioObject for a named section, and else the Scenario. */
bool schema_store(const IniKey *key, void *record, const char *value, Error *error);
