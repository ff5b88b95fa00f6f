/* A scenario's text as the fragment of a link, and back. docs/links.md gives the format.
 * scenario_to_link and scenario_load_link add the scenario, and its limits. */
#pragma once

#include "base/error.h"

#define FARM_LINK_PREFIX "#farm="
#define FARM_LINK_NAME "link" /* of the scenario */

enum {
    FARM_LINK_MAX_LENGTH = 16000, /* with the prefix */
    FARM_LINK_MAX_TEXT = 65536,
};

/* Whether this is meant as a farm's link, even a damaged one. */
bool farm_link_is(const char *link);

/* "#farm=...", which the caller frees. NULL if the text or the link would be too long. */
char *farm_link_encode(const char *text, Error *error);

/* Takes a whole URL, its fragment, or only what follows "farm=". The caller frees the text. NULL
 * if the link is cut short, damaged, too large or from a later release. */
char *farm_link_decode(const char *link, Error *error);
