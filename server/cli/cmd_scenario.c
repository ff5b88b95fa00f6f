/* muster-server scenario: lists the built-in scenarios, or checks one, and prints, draws,
 * playtests or links it. */
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/commands.h"
#include "game/playtest.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/progress.h"
#include "scenario/picture.h"
#include "scenario/summary.h"

static const char *text_of(const cJSON *summary, const char *name)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(summary, name));
}

static void list_built_in(bool as_json)
{
    cJSON *json = summary_of_built_ins(clock_today());
    if (as_json) {
        json_print(json);
        return;
    }
    const cJSON *summary = NULL;
    cJSON_ArrayForEach (summary, cJSON_GetObjectItem(json, "scenarios")) {
        printf("%-12s %-9s %5d sheep  %s\n", text_of(summary, "scenario"),
               text_of(summary, "model"), cJSON_GetObjectItem(summary, "sheep")->valueint,
               text_of(summary, "title"));
    }
    cJSON_Delete(json);
}

typedef struct Request {
    WorldOptions world;
    bool as_json, wants_playtest, wants_link;
    const char *picture;
} Request;

static bool write_picture(const Scenario *scenario, const Request *request, Error *error)
{
    if (!strcmp(request->picture, "-")) {
        picture_write_svg(scenario, stdout);
        return true;
    }
    if (file_is_same(request->picture, request->world.scenario)) {
        return FAIL(error, "--picture: %s is the scenario itself", request->picture);
    }
    const char *extension = strrchr(request->picture, '.');
    if (extension &&
        text_find((const char *[]){".png", ".jpg", ".jpeg", ".pdf", NULL}, extension) >= 0) {
        return FAIL(error, "--picture writes SVG, so name it FILE.svg, not %s", request->picture);
    }
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    picture_write_svg(scenario, out);
    fclose(out);
    const bool ok = file_replace(request->picture, text, size, error);
    free(text);
    return ok;
}

/* False, with the reason, if no run was won. */
static bool run_playtest(const Scenario *scenario, int bots, PlaytestResult *result, Error *error)
{
    Playtest *test = playtest_create(scenario, (PlaytestDef){.drivers = bots}, error);
    if (!test) {
        return false;
    }
    Progress progress = progress_start(clock_now());
    while (playtest_step(test, TICK_RATE)) {
        progress_show(&progress, clock_now(), "bots are playing: %.0f%%",
                      100.0 * playtest_progress(test));
    }
    progress_end(&progress);
    *result = playtest_result(test);
    playtest_destroy(test);
    return result->won > 0 || FAIL(error, "the bots won none of %d runs", result->runs);
}

/* As lines for the file, or else in the summary. */
static void report_playtest(const PlaytestResult *result, cJSON *summary)
{
    cJSON *json = summary ? cJSON_AddObjectToObject(summary, "playtest") : NULL;
    if (json) {
        json_add_int(json, "runs", result->runs);
        json_add_int(json, "won", result->won);
    } else if (result->won > 0) {
        printf("; The bots won %d of %d runs, in %.0f to %.0f s. The median was %.0f s.\n",
               result->won, result->runs, (double)result->best, (double)result->slowest,
               (double)result->median);
    }
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
        const int seconds = (int)result->medal_times[medal];
        if (json) {
            cJSON_AddItemToObject(json, medal_names[medal],
                                  seconds > 0 ? cJSON_CreateNumber(seconds) : cJSON_CreateNull());
        } else if (seconds > 0) {
            printf("%s%s = %d:%02d\n", medal == MEDAL_GOLD ? "[scenario]\n" : "",
                   medal_names[medal], seconds / 60, seconds % 60);
        }
    }
}

static ExitStatus report(const Scenario *scenario, const Request *request)
{
    Error error;
    char *link = request->wants_link ? scenario_to_link(scenario, &error) : NULL;
    if ((request->wants_link && !link) ||
        (request->picture && !write_picture(scenario, request, &error))) {
        free(link);
        return error_report(PROGRAM, &error, EXIT_USAGE);
    }
    ExitStatus status = EXIT_DONE;
    cJSON *summary = request->as_json ? summary_of_scenario(scenario) : NULL;
    if (request->wants_playtest) {
        PlaytestResult result = {0};
        if (!run_playtest(scenario, request->world.bots, &result, &error)) {
            status = error_report(PROGRAM, &error, EXIT_FAILED);
        }
        report_playtest(&result, summary);
    }
    if (link) {
        puts(link);
        cJSON_AddStringToObject(summary, "link", link);
        free(link);
    }
    if (summary) {
        json_print(summary);
    } else if (!request->wants_playtest && !request->wants_link && !request->picture) {
        char *text = scenario_to_text(scenario, FORM_FULL);
        fputs(text, stdout);
        free(text);
    }
    return status;
}

ExitStatus cmd_scenario(int argc, char **argv)
{
    Request request = {
        .world = {.seed = -1, .checks_routes = true, .report_mistake = report_mistake}};
    WorldOptions *world = &request.world;
    Option world_rows[WORLD_OPTION_COUNT];
    const Option rows[] = {
        {"--json", NULL, "print a summary instead, as one JSON object", .flag = &request.as_json},
        {"--playtest", NULL, "let bots play it on several seeds, and suggest medal times",
         .flag = &request.wants_playtest},
        {"--picture", "FILE.svg", "draw its map; - is standard output", .text = &request.picture},
        {"--link", NULL, "print it as the fragment of a link, to follow any page's address",
         .flag = &request.wants_link},
    };
    const Command command = {
        .program = PROGRAM,
        .usage =
            "Usage: muster-server scenario [NAME|FILE|LINK] [OPTIONS]\n\n"
            "Lists the built-in scenarios, or checks one and prints it in full, ready to edit.",
        .examples = "  muster-server scenario\n"
                    "  muster-server scenario paddock > mine.ini\n"
                    "  muster-server scenario mine.ini --picture mine.svg --playtest\n"
                    "  muster-server scenario mine.ini --link\n"
                    "  muster-server scenario crowd --set scenario.model=turning",
        .groups = {{"Options", rows, COUNT_OF(rows)}, world_options_group(world, world_rows)},
        .operand = &world->scenario,
    };
    ExitStatus status;
    if (!options_parse(&command, argc, argv, &status)) {
        return status;
    }
    if (!world_options_given(world) && !request.wants_playtest && !request.wants_link &&
        !request.picture) {
        list_built_in(request.as_json);
        return EXIT_DONE;
    }

    /* Starting a game also checks that there is room for the flock. */
    Error error;
    Game *game = game_load(world, clock_today(), NULL, &error);
    if (!game) {
        return error_report(PROGRAM, &error, EXIT_USAGE);
    }
    log_warnings(game->scenario.warnings, game->scenario.warning_count, NULL);
    status = report(&game->scenario, &request);
    game_destroy(game);
    return status;
}
