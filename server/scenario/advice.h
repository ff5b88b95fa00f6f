/* The words that a player might try, and what to write instead of each. */
#pragma once

#include <stdbool.h>

/* Whether a name such as "north wall" or "mill pond" means a fence; `otherwise` if it does not say.
 */
bool advice_names_fence(const char *name, bool otherwise);

/* For a key of that section, or for a heading if `section` is empty. NULL if there is none. */
const char *advice_for(const char *section, const char *word);
