/* Binds struct members to INI keys, so that one table both parses and prints them. */
#pragma once

#include <stdio.h>

#include "base/ini_file.h"
#include "base/vec2.h"

typedef struct Points {
    Vec2 *items; /* freed by the struct's owner */
    int count;
} Points;

typedef enum IniType {
    INI_TEXT,   /* a char array */
    INI_CHOICE, /* an int: the index in `choices` */
    INI_BOOL,
    INI_INT,
    INI_INT64, /* ignores `high` */
    INI_FLOAT,
    INI_VEC2,
    INI_POINTS,
} IniType;

/* A table of these ends with a zeroed one. */
typedef struct IniKey {
    const char *section, *name;
    IniType type;
    size_t offset, size;
    const char *help;
    double low, high;
    const char *const *choices; /* NULL-ended */
    const char *const *units;   /* NULL-ended spellings of the unit that a number may carry */
    const char *nan_word;       /* a word that an INI_FLOAT also accepts, stored as NAN */
    bool is_time;               /* an INI_FLOAT of seconds, which may be typed as 2:00 or 5 min */
} IniKey;

#define INI_MEMBER(type, member) \
    .offset = offsetof(type, member), .size = sizeof(((type *)0)->member)

/* `record` is the struct that holds the member. A bad value leaves the member unchanged, unless
 * it is an INI_INT64 or INI_POINTS. */
bool ini_schema_parse_value(const IniKey *key, void *record, const char *value, Error *error);

/* Returns the number of bytes written. */
int ini_schema_print_value(const IniKey *key, const void *record, FILE *out);

/* Ignores an unknown key, as a later release may have written it. */
bool ini_schema_read(const IniKey *keys, void *record, const IniLine *line, Error *error);

/* Prints "key = value" lines, with a heading wherever the section changes. */
void ini_schema_print(const IniKey *keys, const void *record, FILE *out);
