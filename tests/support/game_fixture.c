#include "support/game_fixture.h"
#include "os/clock.h"
#include "support/shared_pool.h"

static void append(ScenarioText *ini, const char *format, va_list arguments)
{
    const size_t used = strlen(ini->text);
    const int added = vsnprintf(ini->text + used, sizeof ini->text - used, format, arguments);
    CHECK(used + (size_t)added < sizeof ini->text, "the scenario is too long");
}

void scenario_text_add(ScenarioText *ini, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(ini, format, arguments);
    va_end(arguments);
}

void scenario_text_add_sheep(ScenarioText *ini, Vec2 position, float heading)
{
    scenario_text_add(ini,
                      "[flock %zu]\ncount = 1\nposition = %.9g %.9g\nradius = 0\nheading = %g\n",
                      strlen(ini->text), position.x, position.y, heading);
}

Game *game_fixture_start(const char *format, ...)
{
    ScenarioText ini = {0};
    va_list arguments;
    va_start(arguments, format);
    append(&ini, format, arguments);
    va_end(arguments);
    return game_fixture_start_with(world_options_default(), ini.text);
}

Scenario game_fixture_scenario(WorldOptions options, const char *text)
{
    Scenario scenario;
    Error error;
    CHECK(text ? scenario_parse(&scenario, "test.ini", text, strlen(text), &options, &error)
               : scenario_load(&scenario, &options, clock_today(), &error),
          "%s", error.text);
    return scenario;
}

Game *game_fixture_start_with(WorldOptions options, const char *text)
{
    Scenario scenario = game_fixture_scenario(options, text);
    Error error;
    Game *game = game_create(&scenario, &options, shared_pool(), &error);
    CHECK(game, "%s", error.text);
    return game;
}

void game_fixture_run(Game *game, int ticks)
{
    for (int tick = 0; tick < ticks; tick++) {
        game_step(game);
    }
}

void game_fixture_run_round(Game *game)
{
    while (game->round.outcome == OUTCOME_RUNNING) {
        game_step(game);
    }
}

static int slot_of(const Game *game, int id)
{
    const int slot = flock_slots(game->flock)[id];
    CHECK(slot >= 0, "sheep %d is home", id);
    return slot;
}

Vec2 game_fixture_position(const Game *game, int id)
{
    return sheep_position(&game->flock->sheep, slot_of(game, id));
}

Vec2 game_fixture_velocity(const Game *game, int id)
{
    return sheep_velocity(&game->flock->sheep, slot_of(game, id));
}

Vec2 game_fixture_centre(const Game *game)
{
    const Flock *flock = game->flock;
    Vec2 centre = {0, 0};
    for (int slot = 0; slot < flock->count; slot++) {
        centre = vec2_mul_add(centre, 1 / (float)flock->count, sheep_position(&flock->sheep, slot));
    }
    return centre;
}
