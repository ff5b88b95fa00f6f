/* The classic models and `vicsek` as docs/models.md writes them: every pair of sheep, in double
 * precision, and with none of the kernel's code. */
#pragma once

#include "game/game.h"

bool reference_models_has(const char *model);

/* Call it last in a test that passed over the models with no formula, to report them as skipped.
 * `sheep` is random, and needs none. */
void reference_models_skip_if_missing(void);

/* Steps the game, and fails the test unless every sheep that is clear of contact did as its
 * formula says. Returns how many were compared. */
int reference_models_check_step(Game *game);
