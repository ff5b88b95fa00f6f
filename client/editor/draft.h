/* The farm that is being edited, its history and its file. Each step of the history is the whole
 * text of a scenario file, and `farm` is what the scenario reader makes of the current one. */
#pragma once

#include "os/xdg.h"
#include "scenario/scenario.h"

typedef struct Draft {
    Scenario farm; /* change it freely, then commit or revert */
    XdgPath path;  /* empty until it is saved */
    Error unsaved; /* why the latest save failed; or empty */
    char **steps;
    int count, capacity, current;
} Draft;

void draft_free(Draft *draft);

/* From a built-in name, a link or a path. A file is changed in place only if it is exactly as the
 * editor wrote it; of anything else, the first change saves a copy. On failure the draft is empty.
 */
bool draft_open(Draft *draft, const char *source, Error *error);

/* A bare field with one flock, one house and one start, longer in x or in y. */
void draft_open_new(Draft *draft, bool is_upright);

/* Makes the changes to `farm` a step, or part of the last one, and saves. If the reader refuses
 * them, they are reverted. */
bool draft_commit(Draft *draft, bool joins_last, Error *error);
void draft_revert(Draft *draft);

/* -1 undoes and 1 redoes. */
bool draft_can_step(const Draft *draft, int by);
void draft_step(Draft *draft, int by);

bool draft_save(Draft *draft);

static inline const char *draft_text(const Draft *draft)
{
    return draft->steps[draft->current];
}
