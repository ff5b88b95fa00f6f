/* The words that a player might try, and what to write instead of each. */
#pragma once

#include <stdbool.h>

/* Whether a name such as "north wall" or "mill pond" means a fence; `otherwise` if it does not say.
 */
bool hints_name_a_fence(const char *name, bool otherwise);

/* Each is NULL if there is no such advice. */
const char *hints_for_section(const char *word);
const char *hints_for_key(const char *section, const char *key);
