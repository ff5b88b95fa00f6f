/* Generates farms from a seed, so that the bot is measured on maps that nobody tuned it on. Each
 * has a fence with one gate across the field, a pond between flock and house, and some rocks. */
#pragma once

#include "game/game.h"

/* The scenario file's text. A scattered flock covers all the ground behind the fence. */
void random_scenario_text(char *text, size_t size, uint64_t seed, int sheep, bool scattered);

/* NULL on failure. */
Game *random_scenario_game(uint64_t seed, int sheep, bool scattered, int bots, Error *error);
