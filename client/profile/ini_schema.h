/* Describes a member of a struct as a key in a stored file, so that one table both reads and writes
 * it. */
#pragma once

#include <stddef.h>

#include "profile/user_file.h"

typedef enum FieldKind { FIELD_TEXT, FIELD_WHOLE, FIELD_CHOICE, FIELD_FLAG } FieldKind;

typedef struct Field {
    const char *section, *key;
    FieldKind kind;
    size_t offset, size;
    int low, high;
    const char *const *choices; /* NULL-ended */
} Field;

#define FIELD_OF(type, member) .offset = offsetof(type, member), .size = sizeof(((type *)0)->member)

/* Ignores a key that it does not know, as a later release may have written it. */
bool fields_take(const Field *fields, int count, void *record, const IniLine *line, Error *error);

/* With a heading wherever the section changes. */
void fields_print(const Field *fields, int count, const void *record, FILE *file);
