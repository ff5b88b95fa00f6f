/* Any bytes as a scenario file. One that loads must print as a file that loads the same, and must
 * play a few ticks with every sheep still on the field. */
#include "base/log.h"
#include "fuzz/fuzz.h"
#include "game/game.h"

enum { MAX_SHEEP_PLAYED = 400, MAX_FIELD_WITH_ROUTES = 150 };

static void play(Scenario *scenario, WorldOptions options)
{
    Error error;
    options.bots = 1;
    Game *game = game_create(scenario, &options, NULL, &error);
    for (int tick = 0; game && tick < 3; tick++) {
        game_step(game);
        for (int slot = 0; slot < game->flock->count; slot++) {
            fuzz_require(
                box_contains(map_field(&game->map), sheep_position(&game->flock->sheep, slot)));
            fuzz_require(isfinite(vec2_length(sheep_velocity(&game->flock->sheep, slot))));
        }
    }
    game_destroy(game);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    log_set_level(LOG_ERROR);
    const WorldOptions options = {.seed = -1, .checks_routes = true};
    Scenario first;
    Scenario second;
    Error error;
    if (!scenario_parse(&first, "fuzz", data, size, &options, &error)) {
        fuzz_require(!strncmp(error.text, "fuzz:", strlen("fuzz:")));
        return 0;
    }

    char *printed = scenario_to_text(&first, FORM_FULL);
    fuzz_require(scenario_parse(&second, "fuzz", printed, strlen(printed), &options, &error));
    char *reprinted = scenario_to_text(&second, FORM_FULL);
    fuzz_require(!strcmp(printed, reprinted));
    free(printed);
    free(reprinted);
    scenario_free(&second);

    /* Large ones are valid, but would leave no time for anything else. */
    bool has_house = false;
    for (int i = 0; i < first.object_count; i++) {
        has_house |= first.objects[i].kind == OBJECT_HOUSE;
    }
    if (scenario_sheep_count(&first) <= MAX_SHEEP_PLAYED &&
        (!has_house || vec2_length(first.size) < MAX_FIELD_WITH_ROUTES)) {
        play(&first, options);
    }
    scenario_free(&first);
    return 0;
}
