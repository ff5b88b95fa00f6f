/* Files embedded in the program. resources/embed.cmake writes the tables. */
#pragma once

#include <stddef.h>
#include <string.h>

typedef struct Resource {
    const char *name;  /* the file's name; NULL ends a table */
    const char *bytes; /* with a NUL after them */
    size_t size;
} Resource;

static inline const Resource *resource_find(const Resource *table, const char *name)
{
    for (; table->name; table++) {
        if (!strcmp(table->name, name)) {
            return table;
        }
    }
    return NULL;
}
