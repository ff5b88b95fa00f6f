#include "scenario/schema.h"

#include "base/text.h"
#include "base/utf8.h"
#include "flock/models.h"
#include "scenario/advice.h"

const char *const section_names[] = {"flock", "house",  "obstacle", "excavator", "scenario",
                                     "field", "motion", "cohesion", "alignment", "separation",
                                     "fear",  "goal",   "avoid",    NULL};

static const char *const camera_names[] = {"chase", "overhead", "herding", NULL};
static const char *const follow_names[] = {"house", "pointer", NULL};
static const char *const edges_names[] = {"walls", "wrap", NULL};
const char *const layout_names[] = {"line", "box", "disc", NULL};

/* clang-format off */
#define METRES "m", "metre", "metres", "meter", "meters"
static const char *const length_units[] = {METRES, NULL};
static const char *const size_units[] = {METRES, "x", "×", "m x", "m ×", NULL}; /* "80 x 60" */
static const char *const angle_units[] = {"degrees", "degree", "deg", "°", "º", NULL};
static const char *const speed_units[] = {"m/s", "m / s", "m/sec", "mps", "metres a second",
    "metres per second", "meters per second", NULL};
static const char *const turn_units[] = {"degrees a second", "degrees per second", "degrees/second",
    "degrees/s", "deg/s", "deg/sec", "°/s", "º/s", "°/sec", "degrees", "deg", "°", NULL};
static const char *const acceleration_units[] = {"m/s^2", "m/s²", "m/s2", "m/s/s", NULL};
static const char *const rate_units[] = {"/s", "a second", "per second", "s⁻¹", NULL};
static const char *const count_units[] = {"sheep", NULL};

#define TOP(section, type, name, member) #section, name, INI_##type, INI_MEMBER(Scenario, member)
#define OBJECT(section, type, member) #section, #member, INI_##type, INI_MEMBER(ScenarioObject, member)
#define RANGE(from, to) .low = (from), .high = (to)
#define ANYWHERE RANGE(-MAP_MAX_SIZE, MAP_MAX_SIZE), .units = length_units
#define DEGREES RANGE(-3600, 3600), .units = angle_units
#define SECONDS RANGE(0, MAX_TIME_LIMIT), .is_time = true
#define RULE(rule, help) \
    {TOP(rule, FLOAT, "weight", rules.rule.weight), help, RANGE(-10000, 10000)}, \
    {TOP(rule, FLOAT, "radius", rules.rule.radius), "m", RANGE(0, 1e6), .units = length_units}
#define CREW_TIME(name, crew, medal) {TOP(scenario, FLOAT, name "_" #crew, \
    listing.crew_times[(crew) - LISTING_LEAST_CREW][medal]), "s, for " #crew " drivers", SECONDS}
#define CREW_TIMES(crew) CREW_TIME("gold", crew, MEDAL_GOLD), \
    CREW_TIME("silver", crew, MEDAL_SILVER), CREW_TIME("bronze", crew, MEDAL_BRONZE)

const IniKey scenario_keys[] = {
    {TOP(scenario, TEXT, "title", title), "shown to players"},
    {TOP(scenario, CHOICE, "model", model), .choices = model_names},
    {TOP(scenario, CHOICE, "mode", mode), .choices = mode_names},
    {TOP(scenario, INT64, "seed", seed), "the same seed gives the same round"},
    {TOP(scenario, FLOAT, "time_limit", time_limit), "s; 0 for none", SECONDS},
    {TOP(scenario, CHOICE, "camera", camera_mode), .choices = camera_names},
    {TOP(scenario, BOOL, "bucket", has_bucket), "yes: excavators can scoop sheep up"},
    {TOP(scenario, CHOICE, "group", listing.group), .choices = group_names},
    {TOP(scenario, INT, "crew", listing.crew), "drivers that it is made for", RANGE(1, WORLD_MAX_BOTS)},
    {TOP(scenario, INT, "ladder", listing.ladder), "its place among the farms; 0 for none",
     RANGE(0, LISTING_MAX_LADDER)},
    {TOP(scenario, FLOAT, "gold", listing.medal_times[MEDAL_GOLD]), "s; 0 for no medal", SECONDS},
    {TOP(scenario, FLOAT, "silver", listing.medal_times[MEDAL_SILVER]), "s; also the par", SECONDS},
    {TOP(scenario, FLOAT, "bronze", listing.medal_times[MEDAL_BRONZE]), "s", SECONDS},
    CREW_TIMES(2), CREW_TIMES(3), CREW_TIMES(4),
    {TOP(field, VEC2, "size", size), "m, centred on the origin", RANGE(1, MAP_MAX_SIZE),
     .units = size_units},
    {TOP(field, CHOICE, "edges", edges), .choices = edges_names},

    {TOP(motion, FLOAT, "speed", rules.speed), "m/s, constant or top", RANGE(0, RULES_MAX_SPEED),
     .units = speed_units},
    {TOP(motion, FLOAT, "view", rules.view), "degrees; 360 sees all round", RANGE(0, 360),
     .units = angle_units},
    {TOP(motion, FLOAT, "max_turn", rules.max_turn), "degrees a second", RANGE(0, 1e5),
     .units = turn_units},
    {TOP(motion, FLOAT, "max_acceleration", rules.max_acceleration), "m/s^2", RANGE(0, 1e5),
     .units = acceleration_units},
    {TOP(motion, FLOAT, "inertia", rules.inertia), "the heading's own vote", RANGE(0, 10000)},
    {TOP(motion, FLOAT, "decay", rules.decay), "a second", RANGE(0, TICK_RATE),
     .units = rate_units},
    {TOP(motion, FLOAT, "noise", rules.noise), "degrees: the width of the random turn in a tick",
     RANGE(0, 360), .units = angle_units},
    RULE(cohesion, "towards its neighbours"),
    RULE(alignment, "the way its neighbours go"),
    RULE(separation, "away from its neighbours"),
    RULE(fear, "away from excavators"),
    RULE(goal, "towards the house or the pointer"),
    {TOP(goal, CHOICE, "follow", rules.follow), .choices = follow_names},
    RULE(avoid, "away from obstacles"),

    {OBJECT(flock, INT, count), "sheep", RANGE(0, MAP_MAX_SHEEP), .units = count_units},
    {OBJECT(flock, CHOICE, tribe), .choices = tribe_names},
    {OBJECT(flock, FLOAT, heading), "degrees, or random", DEGREES, .nan_word = "random"},
    {OBJECT(flock, CHOICE, layout), .choices = layout_names},
    {OBJECT(flock, VEC2, from), "an end of the line, or a corner", ANYWHERE},
    {OBJECT(flock, VEC2, to), "the opposite one", ANYWHERE},
    {OBJECT(flock, VEC2, position), "x y", ANYWHERE},
    {OBJECT(flock, FLOAT, radius), "m", RANGE(0, MAP_MAX_SIZE), .units = length_units},
    {OBJECT(flock, TEXT, file), "CSV with the columns x, y, vx, vy"},
    {OBJECT(flock, INT64, tick), "the tick to take, if the file is a trace"},

    {OBJECT(house, VEC2, position), "x y", ANYWHERE},
    {OBJECT(house, FLOAT, radius), "m; a sheep this near is home", RANGE(0.01, MAP_MAX_SIZE),
     .units = length_units},
    {OBJECT(house, CHOICE, tribe), .choices = tribe_names},
    {OBJECT(house, FLOAT, heading), "degrees, of its door", DEGREES},

    {OBJECT(obstacle, CHOICE, shape), .choices = shape_names},
    {OBJECT(obstacle, VEC2, position), "x y", ANYWHERE},
    {OBJECT(obstacle, FLOAT, radius), "m", RANGE(0.01, MAP_MAX_SIZE), .units = length_units},
    {OBJECT(obstacle, POINTS, points), "x y, x y, ...", ANYWHERE},

    {OBJECT(excavator, VEC2, position), "x y", ANYWHERE},
    {OBJECT(excavator, FLOAT, heading), "degrees", DEGREES},
    {OBJECT(excavator, CHOICE, tribe), .choices = tribe_names},
    {OBJECT(excavator, BOOL, parked), "yes: it stands there with no driver"},
    {0},
};
/* clang-format on */

Heading schema_heading(const ScenarioObject *object)
{
    Heading heading;
    snprintf(heading.text, sizeof heading.text, "[%s%s%s]",
             section_word((SectionKind)object->kind, object->obstacle_kind),
             *object->name ? " " : "", object->name);
    return heading;
}

const IniKey *schema_find_anywhere(const char *name)
{
    const IniKey *key = scenario_keys;
    while (key->name && !text_is_key(name, key->name)) {
        key++;
    }
    return key->name ? key : NULL;
}

const IniKey *schema_find(SectionKind section, const char *word, const char *name, Error *error)
{
    Suggestion suggestion = {.typed = name};
    for (const IniKey *key = scenario_keys; key->name; key++) {
        if (schema_is_in(key, section)) {
            if (text_is_key(name, key->name)) {
                return key;
            }
            text_suggest(&suggestion, key->name);
        }
    }
    const char *advice = advice_for(word, name);
    const IniKey *elsewhere = schema_find_anywhere(name);
    char nearest[100];
    snprintf(nearest, sizeof nearest, "the nearest is '%s'", suggestion.best);
    if (elsewhere) {
        snprintf(nearest, sizeof nearest, "the nearest is '%s', and '%s' belongs in [%s]",
                 suggestion.best, elsewhere->name, elsewhere->section);
    }
    error_format(error, "unknown key '%.60s' in [%s]; %s", name, word, advice ? advice : nearest);
    return NULL;
}

bool schema_applies(const IniKey *key, const ScenarioObject *object)
{
    if (text_equal(key->name, "file") || text_equal(key->name, "tick")) {
        return *object->file && (key->type == INI_TEXT || object->tick >= 0);
    }
    if (*object->file) {
        return text_equal(key->name, "tribe") || text_equal(key->name, "heading");
    }
    bool is_round = object->kind == OBJECT_FLOCK ? object->layout == LAYOUT_DISC
                                                 : object->shape == SHAPE_CIRCLE;
    if (text_equal(key->name, "position") || text_equal(key->name, "radius")) {
        return is_round;
    }
    if (text_equal(key->name, "from") || text_equal(key->name, "to") || key->type == INI_POINTS) {
        return !is_round;
    }
    return true;
}

/* Unlike other INI_TEXT keys, a title accepts control characters, and shows them as '?'. */
static bool store_title(char *title, const char *value, Error *error)
{
    if (strlen(value) >= TITLE_SIZE) {
        return FAIL(error, "it is longer than %d bytes", TITLE_SIZE - 1);
    }
    utf8_copy_plain(title, TITLE_SIZE, value);
    return ini_file_can_hold(title) ||
           FAIL(error, "a ; or # after both kinds of quotation mark would read as a comment");
}

bool schema_store(const IniKey *key, void *record, const char *value, Error *error)
{
    if (!*value && key->type != INI_TEXT) {
        return FAIL(error, "%s has no value", key->name);
    }
    const bool ok = text_equal(key->name, "title")
                        ? store_title((char *)record + key->offset, value, error)
                        : ini_schema_parse_value(key, record, value, error);
    return ok || FAIL_AT(error, "%s", key->name);
}
