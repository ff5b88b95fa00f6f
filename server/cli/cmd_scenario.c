/* muster-server scenario: lists the built-in scenarios, or checks one and prints it in full. */
#include "base/json.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "game/game.h"

static cJSON *summary_json(const Scenario *scenario)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "scenario", scenario->name);
    cJSON_AddStringToObject(json, "title", scenario->title);
    cJSON_AddStringToObject(json, "model", model_names[scenario->model]);
    json_add_int(json, "sheep", scenario_sheep_count(scenario));
    cJSON_AddStringToObject(json, "mode", mode_names[scenario->mode]);
    cJSON_AddStringToObject(json, "description", scenario->description);
    return json;
}

static ExitStatus list_built_in(bool as_json)
{
    const WorldOptions none = world_options_default();
    cJSON *json = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(json, "scenarios");
    for (const Resource *file = scenario_resources; file->name; file++) {
        Scenario scenario;
        Error error;
        if (!scenario_parse(&scenario, file->name, file->bytes, file->size, &none, &error)) {
            cJSON_Delete(json);
            return error_report(PROGRAM, &error, EXIT_FAILED);
        }
        if (as_json) {
            cJSON_AddItemToArray(list, summary_json(&scenario));
        } else {
            printf("%-12s %-9s %5d sheep  %s\n", scenario.name, model_names[scenario.model],
                   scenario_sheep_count(&scenario), scenario.title);
        }
        scenario_free(&scenario);
    }
    if (as_json) {
        json_print(json);
    } else {
        cJSON_Delete(json);
    }
    return EXIT_DONE;
}

ExitStatus cmd_scenario(int argc, char **argv)
{
    WorldOptions world = world_options_default();
    Option world_rows[WORLD_OPTION_COUNT];
    bool as_json = false;
    const Option rows[] = {
        {"--json", NULL, "print a summary instead, as one JSON object", .flag = &as_json},
    };
    const Command command = {
        .program = PROGRAM,
        .usage =
            "Usage: muster-server scenario [NAME|FILE] [OPTIONS]\n\n"
            "Lists the built-in scenarios, or checks one and prints it in full, ready to edit.",
        .examples = "  muster-server scenario\n"
                    "  muster-server scenario paddock > mine.ini\n"
                    "  muster-server scenario crowd --set scenario.model=turning",
        .groups = {{"Options", rows, COUNT_OF(rows)}, world_options_group(&world, world_rows)},
        .operand = &world.scenario,
    };
    ExitStatus status;
    if (!options_parse(&command, argc, argv, &status)) {
        return status;
    }
    if (!world_options_given(&world)) {
        return list_built_in(as_json);
    }

    /* Starting a game also checks that there is room for the flock. */
    Error error;
    Game *game = game_create(&world, &error);
    if (!game) {
        return error_report(PROGRAM, &error, EXIT_USAGE);
    }
    if (as_json) {
        json_print(summary_json(&game->scenario));
    } else {
        scenario_print(&game->scenario, stdout);
    }
    game_destroy(game);
    return EXIT_DONE;
}
