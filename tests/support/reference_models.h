/* The five classic models as docs/models.md writes them: every pair of sheep, in double precision,
 * and with none of the kernel's code. */
#pragma once

#include "game/game.h"

/* Steps the game, and fails the test unless every sheep that is clear of contact did as its
 * formula says. Returns how many were compared. */
int reference_models_check_step(Game *game);
