/* A scenario as it was written: which known keys were given what text, and where. */
#pragma once

#include "scenario/schema.h"

enum { DRAFT_MAX_KEYS = 8 }; /* of one section */

/* A line of the file, or else a --set option. */
typedef struct Origin {
    int line;
    const char *option;
} Origin;

typedef struct Entry {
    const Key *key;
    char *value;
    Origin origin;
} Entry;

typedef struct Section {
    SectionKind kind;
    char name[SCENARIO_NAME_SIZE];
    uint32_t name_hash;
    Origin origin;
    Entry entries[DRAFT_MAX_KEYS];
    int entry_count;
} Section;

/* Start with only `file` set. */
typedef struct Draft {
    const char *file;
    Section *sections;
    int section_count, section_capacity;
    int kind_counts[SECTION_KINDS];
    int current; /* the section being read */
    int last_line;
} Draft;

void draft_free(Draft *draft);

bool draft_read(Draft *draft, const void *bytes, size_t size, Error *error);

/* Applies "SECTION.KEY=VALUE", which must outlive the draft. */
bool draft_set(Draft *draft, const char *option, Error *error);

/* NULL if the key was not given. */
const Entry *draft_entry(const Section *section, const char *key);

/* Puts the place before the error's message, and returns false. */
bool draft_blame(const Draft *draft, Origin origin, Error *error);
