/* Records are stored under a scenario's checksum, which covers its medal times. Those of the
 * built-in farms are measured again whenever the sheep or the bots change, so their checksums go on
 * counting the times that they were first released with. */
#pragma once

#include "scenario/parse.h"

typedef struct CountedValue {
    char text[16];
} CountedValue;

/* What the checksum of this built-in file counts as the key's value: the key's own, or the text in
 * `buffer`, or NULL if the key does not count. */
const char *first_medals_value(const char *file, const ParsedKey *entry, CountedValue *buffer);
