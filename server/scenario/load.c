/* Loads a scenario: finds and reads the file, then applies --set, --sheep and --seed. */
#include "base/ini_file.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "base/utf8.h"
#include "os/file.h"
#include "scenario/checksum.h"
#include "scenario/daily.h"
#include "scenario/farm_limits.h"
#include "scenario/farm_link.h"
#include "scenario/resize.h"
#include "scenario/validate.h"
#include "scenario/warnings.h"

/* "maps/hill.ini" is called "hill". */
static void name_after(Scenario *scenario, const char *path)
{
    const char *slash = strrchr(path, '/');
    utf8_copy_plain(scenario->name, sizeof scenario->name, slash ? slash + 1 : path);
    char *dot = strrchr(scenario->name, '.');
    if (dot && dot != scenario->name) {
        *dot = '\0';
    }
}

/* Joins the lines of the opening comment, up to the first full stop after 51 bytes. */
static void read_description(Scenario *scenario, const Resource *file)
{
    char *bytes = text_encoding_decode(file->bytes, file->size, &(Error){0});
    char text[DESCRIPTION_SIZE];
    size_t length = 0;
    for (size_t at = 1; bytes && bytes[0] == ';' && bytes[at] && length + 1 < sizeof text; at++) {
        const bool ends_line = bytes[at] == '\n';
        const bool ends_sentence = bytes[at - 1] == '.' && (ends_line || bytes[at] == ' ');
        if ((bytes[at - 1] == '\n' && bytes[at] != ';') ||
            (ends_sentence && length > sizeof text / 5)) {
            break;
        }
        if (!ends_line && bytes[at - 1] != '\n' && (length > 0 || bytes[at] != ' ')) {
            text[length++] = bytes[at];
        }
    }
    free(bytes);
    text[length] = '\0';
    utf8_copy_plain(scenario->description, sizeof scenario->description, text);
}

typedef enum Origin { FROM_FILE, FROM_TEXT, FROM_BUILT_IN, FROM_LINK } Origin;

static bool parse_scenario(Scenario *scenario, const Resource *file, Origin origin,
                           const WorldOptions *options, Error *error)
{
    *scenario = (Scenario){.is_built_in = origin == FROM_BUILT_IN && options->sets.count == 0,
                           .has_set_options = options->sets.count > 0};
    name_after(scenario, file->name);
    read_description(scenario, file);
    ParsedScenario parsed = {.file = file->name,
                             .may_name_files = origin == FROM_FILE || origin == FROM_BUILT_IN};
    bool ok = parse_file(&parsed, file->bytes, file->size, error);
    if (ok) {
        for (int i = 0; i < options->sets.count; i++) {
            parse_set_option(&parsed, options->sets.items[i]);
        }
        validate_scenario(scenario, &parsed);
        ok = parse_report_mistakes(&parsed, options, error);
    }
    scenario->checksum = checksum_of_keys(&parsed, origin == FROM_BUILT_IN);
    ok = ok && (origin != FROM_LINK || farm_limits_check(scenario, FARM_MAX_SHEEP, error));
    if (ok) {
        warnings_find(scenario, &parsed, text_encoding_is_guessed(file->bytes, file->size));
    }
    if (ok && options->sheep != 0 && options->sheep != scenario_sheep_count(scenario)) {
        const ParsedKey *limit = parse_find_setting(&parsed, "time_limit");
        ok = resize_scenario(scenario, options->sheep, limit && limit->origin.option, error);
        scenario->checksum = checksum_add(scenario->checksum, (uint32_t)options->sheep);
        scenario->is_built_in = false;
    }
    if (ok && options->checks_routes) {
        warnings_check_routes(scenario, &parsed);
    }
    parse_free(&parsed);
    if (!ok) {
        scenario_free(scenario);
    } else if (options->seed >= 0) {
        scenario->seed = options->seed;
    }
    return ok;
}

bool scenario_parse(Scenario *scenario, const char *name, const void *bytes, size_t size,
                    const WorldOptions *options, Error *error)
{
    return parse_scenario(scenario, &(Resource){name, bytes, size}, FROM_TEXT, options, error);
}

bool scenario_built_in_name(int index, char name[SCENARIO_NAME_SIZE])
{
    for (const Resource *file = scenario_resources; file->name; file++) {
        if (index-- == 0) {
            snprintf(name, SCENARIO_NAME_SIZE, "%.*s", (int)strcspn(file->name, "."), file->name);
            return true;
        }
    }
    snprintf(name, SCENARIO_NAME_SIZE, DAILY_NAME);
    return index == 0;
}

/* NULL if there is none; `nearest` is then the closest name. */
static const Resource *find_built_in(const char *name, const char **nearest)
{
    char file_name[SCENARIO_NAME_SIZE];
    snprintf(file_name, sizeof file_name, "%s.ini", name);
    Suggestion suggestion = {.typed = file_name};
    for (const Resource *built_in = scenario_resources; built_in->name; built_in++) {
        if (text_equal(built_in->name, file_name)) {
            return built_in;
        }
        text_suggest(&suggestion, built_in->name);
    }
    text_suggest(&suggestion, DAILY_NAME ".ini");
    *nearest = suggestion.best;
    return NULL;
}

bool scenario_is_built_in(const char *name)
{
    return daily_is_name(name) || find_built_in(name, &(const char *){NULL}) != NULL;
}

/* Frees the text, which is NULL if making it failed. */
static bool parse_and_free(Scenario *scenario, const char *name, char *text, Origin origin,
                           const WorldOptions *options, Error *error)
{
    const bool ok = text && parse_scenario(scenario, &(Resource){name, text, strlen(text)}, origin,
                                           options, error);
    free(text);
    return ok;
}

bool scenario_load_link(Scenario *scenario, const char *link, const WorldOptions *options,
                        Error *error)
{
    char *text = farm_link_decode(link, error);
    return parse_and_free(scenario, FARM_LINK_NAME, text, FROM_LINK, options, error);
}

char *scenario_to_link(const Scenario *scenario, Error *error)
{
    if (!farm_limits_check(scenario, FARM_MAX_SHEEP, error)) {
        return NULL;
    }
    char *text = scenario_to_text(scenario, FORM_SHORT);
    char *link = farm_link_encode(text, error);
    free(text);
    /* No link is given out that would not open. */
    Scenario opened;
    if (!link || !scenario_load_link(&opened, link, &(WorldOptions){.seed = -1}, error)) {
        free(link);
        return NULL;
    }
    scenario_free(&opened);
    return link;
}

bool scenario_load(Scenario *scenario, const WorldOptions *options, Day today, Error *error)
{
    const char *name = options->scenario ? options->scenario : "paddock";
    if (daily_is_name(name)) {
        char dated[SCENARIO_NAME_SIZE];
        char *text = daily_generate(name, today, dated, error);
        return parse_and_free(scenario, dated, text, FROM_BUILT_IN, options, error);
    }
    if ((farm_link_is(name) || strstr(name, "://")) && !file_exists(name)) {
        return farm_link_is(name) ? scenario_load_link(scenario, name, options, error)
                                  : FAIL(error, "that link holds no farm, as it has no #farm=");
    }
    const char *nearest = NULL;
    const Resource *built_in = find_built_in(name, &nearest);
    if (built_in) {
        return parse_scenario(scenario, built_in, FROM_BUILT_IN, options, error);
    }
    if (!strpbrk(name, "./") && !file_exists(name) && nearest) {
        return FAIL(error,
                    "there is no built-in scenario or file called '%.200s'; the nearest is '%.*s'",
                    name, (int)strcspn(nearest, "."), nearest);
    }

    size_t size = 0;
    char *bytes = file_read(name, INI_FILE_MAX_BYTES, &size, error);
    bool ok = bytes &&
              parse_scenario(scenario, &(Resource){name, bytes, size}, FROM_FILE, options, error);
    free(bytes);
    return ok;
}
