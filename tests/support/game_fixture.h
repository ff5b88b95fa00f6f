/* Starts a game from a scenario's text, and looks at it. Whatever goes wrong fails the test. */
#pragma once

#include "game/game.h"
#include "support/testing.h"

/* A scenario being written. Zero it to start. */
typedef struct Script {
    char text[1 << 15];
} Script;

void script_add(Script *script, const char *format, ...) PRINTF_LIKE(2);

/* One sheep, with the next id. Its heading is in degrees. */
void script_add_sheep(Script *script, Vec2 position, float heading);

Game *play_start(const char *format, ...) PRINTF_LIKE(1);

/* With no text, it loads the scenario that the options name. */
Game *play_start_with(WorldOptions options, const char *text);

void play_ticks(Game *game, int ticks);

/* Steps until the round has an outcome. */
void play_round(Game *game);

/* Of a sheep that is not home yet. */
Vec2 play_position(const Game *game, int id);
Vec2 play_velocity(const Game *game, int id);

/* Of the sheep that are not home yet. */
Vec2 play_centre(const Game *game);
