/* A checksum of the sheep and the excavators, and nothing else, for checking determinism. */
#pragma once

#include "game/game.h"

uint64_t state_hash(const Game *game);
