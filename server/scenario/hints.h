/* What to write instead of a word that a player might try, where the nearest spelling is no help.
 */
#pragma once

#include <stdbool.h>

/* Whether a name such as "north wall" says that its obstacle is a fence, or that it is solid. */
bool hints_name_a_fence(const char *name);
bool hints_name_a_solid(const char *name);

/* Each is NULL if there is no such advice. */
const char *hints_for_section(const char *word);
const char *hints_for_key(const char *section, const char *key);
