/* Starts a game from a scenario's text, and reads its sheep. Any error fails the test. */
#pragma once

#include "game/game.h"
#include "support/testing.h"

typedef struct ScenarioText {
    char text[1 << 15];
} ScenarioText;

void scenario_text_add(ScenarioText *ini, const char *format, ...) PRINTF_LIKE(2);

/* One sheep, with the next id. Its heading is in degrees. */
void scenario_text_add_sheep(ScenarioText *ini, Vec2 position, float heading);

Game *game_fixture_start(const char *format, ...) PRINTF_LIKE(1);

/* With no text, these load the scenario that the options name. */
Scenario game_fixture_scenario(WorldOptions options, const char *text);
Game *game_fixture_start_with(WorldOptions options, const char *text);

void game_fixture_run(Game *game, int ticks);

/* Steps until the round has an outcome. */
void game_fixture_run_round(Game *game);

/* Of a sheep that is not home yet. */
Vec2 game_fixture_position(const Game *game, int id);
Vec2 game_fixture_velocity(const Game *game, int id);

/* Of the sheep that are not home yet. */
Vec2 game_fixture_centre(const Game *game);
