#include "scenario/schema.h"

#include <inttypes.h>

#include "base/ini_file.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "base/utf8.h"
#include "flock/models.h"

const char *const section_names[] = {"flock", "house",  "obstacle", "excavator", "scenario",
                                     "field", "motion", "cohesion", "alignment", "separation",
                                     "fear",  "goal",   "avoid",    NULL};

static const char *const camera_names[] = {"chase", "overhead", NULL};
static const char *const follow_names[] = {"house", "pointer", NULL};
static const char *const layout_names[] = {"line", "box", "disc", NULL};
static const char *const yes_no_names[] = {"no", "yes", "false", "true", "off",
                                           "on", "0",   "1",     NULL};

/* clang-format off */
#define TOP(section, type, name, field) SECTION_##section, KEY_##type, name, offsetof(Scenario, field)
#define OBJECT(section, type, field) SECTION_##section, KEY_##type, #field, offsetof(ScenarioObject, field)
#define RANGE(from, to) .low = (from), .high = (to)
#define ANYWHERE RANGE(-MAP_MAX_SIZE, MAP_MAX_SIZE)
#define DEGREES RANGE(-3600, 3600)
#define RULE(section, rule, help) \
    {TOP(section, NUMBER, "weight", rules.rule.weight), help, RANGE(-10000, 10000)}, \
    {TOP(section, NUMBER, "radius", rules.rule.radius), "m", RANGE(0, 1e6)}

const ScenarioKey scenario_keys[] = {
    {TOP(SCENARIO, TITLE, "title", title), "shown to players", RANGE(0, TITLE_SIZE - 1)},
    {TOP(SCENARIO, CHOICE, "model", model), .choices = model_names},
    {TOP(SCENARIO, CHOICE, "mode", mode), .choices = mode_names},
    {TOP(SCENARIO, SEED, "seed", seed), .help = "the same seed gives the same round"},
    {TOP(SCENARIO, NUMBER, "time_limit", time_limit), "s; 0 for none", RANGE(0, 1e7)},
    {TOP(SCENARIO, CHOICE, "camera", camera_mode), .choices = camera_names},
    {TOP(FIELD, PAIR, "size", size), "m, centred on the origin", RANGE(1, MAP_MAX_SIZE)},

    {TOP(MOTION, NUMBER, "speed", rules.speed), "m/s, constant or top", RANGE(0, RULES_MAX_SPEED)},
    {TOP(MOTION, NUMBER, "view", rules.view), "degrees; 360 sees all round", RANGE(0, 360)},
    {TOP(MOTION, NUMBER, "max_turn", rules.max_turn), "degrees a second", RANGE(0, 1e5)},
    {TOP(MOTION, NUMBER, "max_acceleration", rules.max_acceleration), "m/s^2", RANGE(0, 1e5)},
    {TOP(MOTION, NUMBER, "inertia", rules.inertia), "the heading's own vote", RANGE(0, 10000)},
    {TOP(MOTION, NUMBER, "decay", rules.decay), "a second", RANGE(0, TICK_RATE)},
    RULE(COHESION, cohesion, "towards its neighbours"),
    RULE(ALIGNMENT, alignment, "the way its neighbours go"),
    RULE(SEPARATION, separation, "away from its neighbours"),
    RULE(FEAR, fear, "away from excavators"),
    RULE(GOAL, goal, "towards the house or the pointer"),
    {TOP(GOAL, CHOICE, "follow", rules.follow), .choices = follow_names},
    RULE(AVOID, avoid, "away from obstacles"),

    {OBJECT(FLOCK, COUNT, count), "sheep", RANGE(0, MAP_MAX_SHEEP)},
    {OBJECT(FLOCK, CHOICE, tribe), .choices = tribe_names},
    {OBJECT(FLOCK, HEADING, heading), "degrees, or random", DEGREES},
    {OBJECT(FLOCK, CHOICE, layout), .choices = layout_names},
    {OBJECT(FLOCK, PAIR, from), "an end of the line, or a corner", ANYWHERE},
    {OBJECT(FLOCK, PAIR, to), "the opposite one", ANYWHERE},
    {OBJECT(FLOCK, PAIR, position), "x y", ANYWHERE},
    {OBJECT(FLOCK, NUMBER, radius), "m", RANGE(0, MAP_MAX_SIZE)},

    {OBJECT(HOUSE, PAIR, position), "x y", ANYWHERE},
    {OBJECT(HOUSE, NUMBER, radius), "m; a sheep this near is home", RANGE(0.01, MAP_MAX_SIZE)},
    {OBJECT(HOUSE, CHOICE, tribe), .choices = tribe_names},
    {OBJECT(HOUSE, NUMBER, heading), "degrees, of its door", DEGREES},

    {OBJECT(OBSTACLE, CHOICE, shape), .choices = shape_names},
    {OBJECT(OBSTACLE, PAIR, position), "x y", ANYWHERE},
    {OBJECT(OBSTACLE, NUMBER, radius), "m", RANGE(0.01, MAP_MAX_SIZE)},
    {OBJECT(OBSTACLE, POINTS, points), "x y, x y, ...", ANYWHERE},

    {OBJECT(EXCAVATOR, PAIR, position), "x y", ANYWHERE},
    {OBJECT(EXCAVATOR, NUMBER, heading), "degrees", DEGREES},
    {OBJECT(EXCAVATOR, CHOICE, tribe), .choices = tribe_names},
    {OBJECT(EXCAVATOR, YES_NO, parked), "yes: it stands there with no driver", .choices = yes_no_names},
};
/* clang-format on */

const int scenario_key_count = COUNT_OF(scenario_keys);

const ScenarioKey *schema_find(SectionKind section, const char *name, Error *error)
{
    Suggestion suggestion = {.typed = name};
    const ScenarioKey *elsewhere = NULL;
    for (const ScenarioKey *key = scenario_keys; key < scenario_keys + scenario_key_count; key++) {
        if (key->section == section && text_equal(key->name, name)) {
            return key;
        }
        if (key->section == section) {
            text_suggest(&suggestion, key->name);
        } else if (!elsewhere && text_equal(key->name, name)) {
            elsewhere = key;
        }
    }
    char hint[64] = "";
    if (elsewhere) {
        snprintf(hint, sizeof hint, ", and '%s' belongs in [%s]", elsewhere->name,
                 section_names[elsewhere->section]);
    }
    error_format(error, "unknown key '%.60s' in [%s]; the nearest is '%s'%s", name,
                 section_names[section], suggestion.best, hint);
    return NULL;
}

static bool store_title(char *title, const char *value, Error *error)
{
    if (strlen(value) >= TITLE_SIZE) {
        return FAIL(error, "it is longer than %d bytes", TITLE_SIZE - 1);
    }
    utf8_copy_plain(title, TITLE_SIZE, value);
    return ini_file_can_hold(title) ||
           FAIL(error, "a ; or # after both kinds of quotation mark would read as a comment");
}

static bool store_choice(const ScenarioKey *key, int *choice, const char *value, Error *error)
{
    *choice = text_find(key->choices, value);
    if (*choice < 0) {
        char list[256] = "yes or no";
        if (key->type == KEY_CHOICE) {
            text_list(list, sizeof list, key->choices);
        }
        return FAIL(error, "'%.60s' is not %s", value, list);
    }
    *choice %= key->type == KEY_YES_NO ? 2 : INT32_MAX;
    return true;
}

bool schema_store(const ScenarioKey *key, void *owner, const char *value, Error *error)
{
    void *field = (char *)owner + key->offset;
    int64_t whole = 0;
    double real = NAN;
    bool ok = false;
    if (!*value && key->type != KEY_TITLE) {
        return FAIL(error, "%s has no value", key->name);
    }
    switch (key->type) {
    case KEY_TITLE:
        ok = store_title(field, value, error);
        break;
    case KEY_CHOICE:
    case KEY_YES_NO:
        ok = store_choice(key, field, value, error);
        break;
    case KEY_COUNT:
        ok = number_parse_int(value, (int64_t)key->low, (int64_t)key->high, &whole, error);
        *(int *)field = (int)whole;
        break;
    case KEY_SEED:
        ok = number_parse_int(value, 0, INT64_MAX, field, error);
        break;
    case KEY_NUMBER:
    case KEY_HEADING:
        ok = (key->type == KEY_HEADING && text_equal(value, "random")) ||
             number_parse(value, key->low, key->high, &real, error);
        *(float *)field = ok ? (float)real : 0;
        break;
    case KEY_PAIR:
        ok = number_parse_pair(value, key->low, key->high, field, error);
        break;
    case KEY_POINTS: {
        Points *points = field;
        free(points->items);
        points->items = number_parse_points(value, key->low, key->high, &points->count, error);
        ok = points->items != NULL;
        break;
    }
    }
    return ok || FAIL_AT(error, "%s", key->name);
}

static int print_points(const Vec2 *points, int count, FILE *out)
{
    int written = 0;
    for (int i = 0; i < count; i++) {
        written += fprintf(out, "%s%s %s", i > 0 ? ", " : "", number_format(points[i].x).text,
                           number_format(points[i].y).text);
    }
    return written;
}

int schema_print(const ScenarioKey *key, const void *owner, FILE *out)
{
    const void *field = (const char *)owner + key->offset;
    switch (key->type) {
    case KEY_TITLE:
        return fprintf(out, "%s%s%s", ini_file_quote_for(field), (const char *)field,
                       ini_file_quote_for(field));
    case KEY_CHOICE:
    case KEY_YES_NO:
        return fprintf(out, "%s", key->choices[*(const int *)field]);
    case KEY_COUNT:
        return fprintf(out, "%d", *(const int *)field);
    case KEY_SEED:
        return fprintf(out, "%" PRId64, *(const int64_t *)field);
    case KEY_NUMBER:
    case KEY_HEADING: {
        float value = *(const float *)field;
        return isnan(value) ? fprintf(out, "random")
                            : fprintf(out, "%s", number_format(value).text);
    }
    case KEY_PAIR:
        return print_points(field, 1, out);
    case KEY_POINTS:
        return print_points(((const Points *)field)->items, ((const Points *)field)->count, out);
    }
    return 0;
}
