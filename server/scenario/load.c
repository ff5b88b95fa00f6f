/* Loads a scenario: finds and reads the file, then applies --set, --sheep and --seed. */
#include "base/ini_file.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "base/utf8.h"
#include "os/file.h"
#include "scenario/validate.h"
#include "scenario/warnings.h"
#include "world/crew.h"

/* FNV-1a. */
static uint32_t hash_word(uint32_t hash, uint32_t word)
{
    return (hash ^ word) * 16777619U;
}

static uint32_t hash_text(uint32_t hash, const char *text)
{
    do {
        hash = hash_word(hash, (unsigned char)*text);
    } while (*text++);
    return hash;
}

/* Only the keys that were given count, so a later release with more keys gives the same sum. */
static uint32_t checksum_keys(const ParsedScenario *parsed)
{
    uint32_t hash = 2166136261U;
    for (int i = 0; i < parsed->section_count; i++) {
        const ParsedSection *section = &parsed->sections[i];
        hash = hash_text(hash, section_names[section->kind]);
        for (int j = 0; j < section->entry_count; j++) {
            hash = hash_text(hash, section->entries[j].key->name);
            hash = hash_text(hash, section->entries[j].value);
        }
    }
    return hash;
}

static void scale_map(Scenario *scenario, float factor)
{
    scenario->size = vec2_scale(scenario->size, factor);
    for (int i = 0; i < scenario->object_count; i++) {
        ScenarioObject *object = &scenario->objects[i];
        object->position = vec2_scale(object->position, factor);
        object->from = vec2_scale(object->from, factor);
        object->to = vec2_scale(object->to, factor);
        object->radius *= factor;
        for (int j = 0; j < object->points.count; j++) {
            object->points.items[j] = vec2_scale(object->points.items[j], factor);
        }
    }
}

/* The largest scale factor that keeps the map within MAP_MAX_SIZE. */
static float max_scale(const Scenario *scenario)
{
    float largest = max_float(scenario->size.x, scenario->size.y);
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        largest = max_float(largest, object->radius);
        for (int j = -1; j < object->points.count; j++) {
            Vec2 point = j < 0 ? object->position : object->points.items[j];
            largest = max_float(largest, max_float(fabsf(point.x), fabsf(point.y)));
        }
    }
    return MAP_MAX_SIZE / largest;
}

static bool set_sheep_count(Scenario *scenario, int wanted, Error *error)
{
    const int64_t total = scenario_sheep_count(scenario);
    if (total == 0) {
        return FAIL(error, "--sheep: every flock of %s is empty, so there is nothing to scale",
                    scenario->name);
    }
    if (wanted > total) {
        float factor = (float)sqrt((double)wanted / (double)total);
        float room = max_scale(scenario);
        if (factor > room) {
            return FAIL(
                error,
                "--sheep %d: the map would grow past its limit of %d m; %s holds up to %.0f sheep",
                wanted, MAP_MAX_SIZE, scenario->name, floor((double)total * room * room * 0.9999));
        }
        scale_map(scenario, factor);
    }
    if (wanted != total) {
        Listing *listing = &scenario->listing;
        *listing = (Listing){listing->group,
                             crew_for_flock(listing->crew, (int)total, wanted),
                             listing->ladder,
                             {0}};
        scenario->checksum = hash_word(scenario->checksum, (uint32_t)wanted);
        scenario->is_built_in = false;
    }
    /* Rounding the running total makes the counts add up exactly. */
    int64_t seen = 0;
    int dealt = 0;
    for (int i = 0; i < scenario->object_count; i++) {
        ScenarioObject *object = &scenario->objects[i];
        if (object->kind == OBJECT_FLOCK) {
            seen += object->count;
            object->count = (int)((seen * wanted + total / 2) / total) - dealt;
            dealt += object->count;
        }
    }
    return true;
}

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
static void read_description(Scenario *scenario, const char *bytes, size_t size)
{
    char text[DESCRIPTION_SIZE];
    size_t length = 0;
    for (size_t at = 1; at < size && bytes[0] == ';' && length + 1 < sizeof text; at++) {
        const bool ends_line = bytes[at] == '\n' || bytes[at] == '\r';
        const bool ends_sentence = bytes[at - 1] == '.' && (ends_line || bytes[at] == ' ');
        if ((bytes[at - 1] == '\n' && bytes[at] != ';') ||
            (ends_sentence && length > sizeof text / 5)) {
            break;
        }
        if (!ends_line && bytes[at - 1] != '\n' && (length > 0 || bytes[at] != ' ')) {
            text[length++] = bytes[at];
        }
    }
    text[length] = '\0';
    utf8_copy_plain(scenario->description, sizeof scenario->description, text);
}

static bool parse_scenario(Scenario *scenario, const Resource *file, bool is_built_in,
                           const WorldOptions *options, Error *error)
{
    const char *name = file->name;
    const char *bytes = file->bytes;
    const size_t size = file->size;
    *scenario = (Scenario){.is_built_in = is_built_in && options->sets.count == 0};
    name_after(scenario, name);
    read_description(scenario, bytes, size);
    ParsedScenario parsed = {.file = name};
    bool ok = parse_file(&parsed, bytes, size, error);
    for (int i = 0; ok && i < options->sets.count; i++) {
        ok = parse_set_option(&parsed, options->sets.items[i], error);
    }
    ok = ok && validate_scenario(scenario, &parsed, error);
    if (ok) {
        scenario->checksum = checksum_keys(&parsed);
        warnings_find(scenario, &parsed, text_encoding_is_guessed(bytes, size));
    }
    ok = ok && (options->sheep == 0 || set_sheep_count(scenario, options->sheep, error));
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
    return parse_scenario(scenario, &(Resource){name, bytes, size}, false, options, error);
}

bool scenario_built_in_name(int index, char name[SCENARIO_NAME_SIZE])
{
    for (const Resource *file = scenario_resources; file->name; file++) {
        if (index-- == 0) {
            snprintf(name, SCENARIO_NAME_SIZE, "%.*s", (int)strcspn(file->name, "."), file->name);
            return true;
        }
    }
    return false;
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
    *nearest = suggestion.best;
    return NULL;
}

bool scenario_is_built_in(const char *name)
{
    return find_built_in(name, &(const char *){NULL}) != NULL;
}

bool scenario_load(Scenario *scenario, const WorldOptions *options, Error *error)
{
    const char *name = options->scenario ? options->scenario : "paddock";
    const char *nearest = NULL;
    const Resource *built_in = find_built_in(name, &nearest);
    if (built_in) {
        return parse_scenario(scenario, built_in, true, options, error);
    }
    if (!strpbrk(name, "./") && !file_exists(name) && nearest) {
        return FAIL(error,
                    "there is no built-in scenario or file called '%s'; the nearest is '%.*s'",
                    name, (int)strcspn(nearest, "."), nearest);
    }

    size_t size = 0;
    char *bytes = file_read(name, INI_FILE_MAX_BYTES, &size, error);
    bool ok = bytes && scenario_parse(scenario, name, bytes, size, options, error);
    free(bytes);
    return ok;
}
