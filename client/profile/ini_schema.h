/* Describes a member of a struct as a key in a stored file, so that one table both reads and writes
 * it. */
#pragma once

#include <stddef.h>

#include "profile/user_file.h"

typedef enum IniKeyKind { INI_TEXT, INI_INT, INI_CHOICE, INI_FLAG } IniKeyKind;

typedef struct IniKey {
    const char *section, *key;
    IniKeyKind kind;
    size_t offset, size;
    int low, high;
    const char *const *choices; /* NULL-ended */
} IniKey;

#define INI_OF(type, member) .offset = offsetof(type, member), .size = sizeof(((type *)0)->member)

/* Ignores a key that it does not know, as a later release may have written it. */
bool ini_schema_read(const IniKey *schema, int count, void *record, const IniLine *line,
                     Error *error);

/* With a heading wherever the section changes. */
void ini_schema_print(const IniKey *schema, int count, const void *record, FILE *file);
