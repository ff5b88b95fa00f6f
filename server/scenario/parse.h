/* Parses a scenario into sections and keys, with their locations. Values stay as text. */
#pragma once

#include "scenario/schema.h"

enum { PARSE_MAX_KEYS = 28 }; /* of one section */
enum { PARSE_MAX_MISTAKES = 100 };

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
    ObstacleKind obstacle_kind;
    bool has_bad_line; /* so a key may seem to be missing that is not */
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

typedef struct Mistake {
    int line; /* INT_MAX for an option */
    Error error;
} Mistake;

/* Start with only `file` set. */
typedef struct ParsedScenario {
    const char *file;
    bool may_name_files;
    ParsedSection *sections;
    int section_count, section_capacity;
    int kind_counts[SECTION_KINDS];
    int current;                         /* the section being read; -1 after a bad heading */
    bool may_miss_field, may_miss_flock; /* as their keys stand under a bad heading */
    bool is_after_bad_line, is_over_limit;
    Mistake *mistakes; /* in the order of their lines */
    int mistake_count, mistake_capacity;
    int last_line;
    OpenList list;
} ParsedScenario;

void parse_free(ParsedScenario *parsed);

/* Notes each bad line as a mistake, and goes on. False only if the bytes are not text. */
bool parse_file(ParsedScenario *parsed, const void *bytes, size_t size, Error *error);

/* Applies "SECTION.KEY=VALUE", which must outlive `parsed`. */
void parse_set_option(ParsedScenario *parsed, const char *option);

/* Keeps the first PARSE_MAX_MISTAKES. Returns false. */
bool parse_add_mistake(ParsedScenario *parsed, SourceLocation origin, const Error *cause);

/* Hands the mistakes over as WorldOptions.report_mistake describes. True if there are none. */
bool parse_report_mistakes(const ParsedScenario *parsed, const WorldOptions *options, Error *error);

/* NULL if the key was not given. */
const ParsedKey *parse_find_key(const ParsedSection *section, const char *key);

/* A key of [scenario]; NULL if it was not given. */
const ParsedKey *parse_find_setting(const ParsedScenario *parsed, const char *key);

/* Prefixes the error with the location, and returns false. */
bool parse_locate_error(const ParsedScenario *parsed, SourceLocation origin, Error *error);
