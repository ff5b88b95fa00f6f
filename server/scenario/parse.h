/* Parses a scenario into sections and keys, with their locations. Values stay as text. */
#pragma once

#include "scenario/schema.h"

enum { PARSE_MAX_KEYS = 28 }; /* of one section */

/* A line of the file, or else a --set option. */
typedef struct SourceLocation {
    int line;
    const char *option;
} SourceLocation;

typedef struct ParsedKey {
    const IniKey *key;
    char *value;
    SourceLocation origin;
} ParsedKey;

typedef struct ParsedSection {
    SectionKind kind;
    char name[SCENARIO_NAME_SIZE];
    uint32_t name_hash;
    SourceLocation origin;
    ParsedKey entries[PARSE_MAX_KEYS];
    int entry_count;
} ParsedSection;

/* The value that the next line may continue. */
typedef struct OpenList {
    ParsedKey *entry; /* NULL for none */
    int length, capacity;
} OpenList;

/* Start with only `file` set. */
typedef struct ParsedScenario {
    const char *file;
    ParsedSection *sections;
    int section_count, section_capacity;
    int kind_counts[SECTION_KINDS];
    int current; /* the section being read */
    int last_line;
    OpenList list;
} ParsedScenario;

void parse_free(ParsedScenario *parsed);

bool parse_file(ParsedScenario *parsed, const void *bytes, size_t size, Error *error);

/* Applies "SECTION.KEY=VALUE", which must outlive `parsed`. */
bool parse_set_option(ParsedScenario *parsed, const char *option, Error *error);

/* NULL if the key was not given. */
const ParsedKey *parse_find_key(const ParsedSection *section, const char *key);

/* A key of [scenario]; NULL if it was not given. */
const ParsedKey *parse_find_setting(const ParsedScenario *parsed, const char *key);

/* Prefixes the error with the location, and returns false. */
bool parse_locate_error(const ParsedScenario *parsed, SourceLocation origin, Error *error);
