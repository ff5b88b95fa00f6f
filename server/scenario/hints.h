/* What to write instead of a word that a player might try, where the nearest spelling is no help.
 */
#pragma once

/* Each is NULL if there is no such advice. */
const char *hints_for_section(const char *word);
const char *hints_for_key(const char *section, const char *key);
