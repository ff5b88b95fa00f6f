#include "scenario/validate.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "flock/models.h"
#include "world/crew.h"

enum { DEFAULT_FIELD = 120, DEFAULT_FLOCK = 50 };

typedef struct Validator {
    Scenario *scenario;
    const ParsedScenario *parsed;
    Error *error;
    int sheep, points, parked; /* so far */
} Validator;

/* Locates the error at the key if it was given, and else at the section. */
static bool locate_error(const Validator *self, const ParsedSection *section, const char *key)
{
    const ParsedKey *entry = parse_find_key(section, key);
    return parse_locate_error(self->parsed, entry ? entry->origin : section->origin, self->error);
}

#define REFUSE(self, section, key, ...) \
    (error_format((self)->error, __VA_ARGS__), locate_error((self), (section), (key)))

static bool store_section(const Validator *self, const ParsedSection *section, void *record)
{
    for (int i = 0; i < section->entry_count; i++) {
        const ParsedKey *entry = &section->entries[i];
        if (!schema_store(entry->key, record, entry->value, self->error)) {
            return parse_locate_error(self->parsed, entry->origin, self->error);
        }
    }
    return true;
}

static bool store_sections(const Validator *self, SectionKind first, SectionKind last)
{
    const ParsedScenario *parsed = self->parsed;
    for (int i = 0; i < parsed->section_count; i++) {
        const ParsedSection *section = &parsed->sections[i];
        if (section->kind >= first && section->kind <= last &&
            !store_section(self, section, self->scenario)) {
            return false;
        }
    }
    return true;
}

static bool check_inside(const Validator *self, const ParsedSection *section, const char *key,
                         Vec2 point, float margin)
{
    Vec2 half = vec2_scale(self->scenario->size, 0.5F);
    const float rounding = 1.000001F;
    if (fabsf(point.x) + margin <= half.x * rounding &&
        fabsf(point.y) + margin <= half.y * rounding) {
        return true;
    }
    return REFUSE(self, section, key,
                  "%s: [%s%s%s] lies outside the field, where x is within %g of 0 and y within %g",
                  key, section_names[section->kind], *section->name ? " " : "", section->name,
                  (double)half.x, (double)half.y);
}

static bool validate_flock(Validator *self, const ParsedSection *section, ScenarioObject *flock)
{
    const Vec2 size = self->scenario->size;
    bool has_corners = parse_find_key(section, "from") || parse_find_key(section, "to");
    flock->count = DEFAULT_FLOCK;
    flock->heading = NAN;
    flock->layout = has_corners ? LAYOUT_BOX : LAYOUT_DISC;
    flock->from = vec2_scale(size, -0.25F);
    flock->to = vec2_scale(size, 0.25F);
    if (!store_section(self, section, flock)) {
        return false;
    }
    if ((self->sheep += flock->count) > MAP_MAX_SHEEP) {
        return REFUSE(self, section, "count", "count: over the limit of %d sheep in all",
                      MAP_MAX_SHEEP);
    }
    if (flock->layout != LAYOUT_DISC) {
        return check_inside(self, section, "from", flock->from, 0) &&
               check_inside(self, section, "to", flock->to, 0);
    }
    if (!parse_find_key(section, "radius")) {
        float room =
            min_float(size.x / 2 - fabsf(flock->position.x), size.y / 2 - fabsf(flock->position.y));
        flock->radius = clamp_float(room, 0, ceilf(1.5F * sqrtf((float)flock->count)));
    }
    return check_inside(self, section, "position", flock->position, 0) &&
           check_inside(self, section, "radius", flock->position, flock->radius);
}

static bool validate_house(Validator *self, const ParsedSection *section, ScenarioObject *house)
{
    house->position = (Vec2){0.35F * self->scenario->size.x, 0};
    house->radius = 4;
    house->heading = NAN;
    return store_section(self, section, house) &&
           check_inside(self, section, "position", house->position, -house->radius);
}

static bool validate_obstacle(Validator *self, const ParsedSection *section,
                              ScenarioObject *obstacle)
{
    obstacle->radius = 2;
    if (!store_section(self, section, obstacle)) {
        return false;
    }
    int count = obstacle->points.count;
    if (!parse_find_key(section, "shape") && count > 0) {
        obstacle->shape = count > 2 ? SHAPE_POLYGON : SHAPE_FENCE;
    }
    if (obstacle->shape == SHAPE_CIRCLE) {
        return true;
    }
    int min = obstacle->shape == SHAPE_POLYGON ? 3 : 2;
    if (count < min) {
        return REFUSE(self, section, "points", "points: a %s needs at least %d, and has %d",
                      shape_names[obstacle->shape], min, count);
    }
    return (self->points += count) <= MAP_MAX_POINTS ||
           REFUSE(self, section, "points", "points: over the limit of %d in all", MAP_MAX_POINTS);
}

static bool validate_excavator(Validator *self, const ParsedSection *section,
                               ScenarioObject *excavator)
{
    excavator->position = (Vec2){-0.4F * self->scenario->size.x, 0};
    excavator->heading = NAN;
    return store_section(self, section, excavator) &&
           check_inside(self, section, "position", excavator->position, 0) &&
           ((self->parked += excavator->parked) <= SCENARIO_MAX_PARKED ||
            REFUSE(self, section, "parked", "over the limit of %d parked excavators",
                   SCENARIO_MAX_PARKED));
}

/* A mistyped name in --set must not silently add an object at its default position. */
static bool check_not_a_typo(const Validator *self, const ParsedSection *section)
{
    if (!section->origin.option || parse_find_key(section, "position") ||
        parse_find_key(section, "from") || parse_find_key(section, "points")) {
        return true;
    }
    const char *kind = section_names[section->kind];
    Suggestion suggestion = {.typed = section->name};
    for (int i = 0; i < self->parsed->section_count; i++) {
        const ParsedSection *other = &self->parsed->sections[i];
        if (other->kind == section->kind && !other->origin.option) {
            text_suggest(&suggestion, other->name);
        }
    }
    char hint[2 * SCENARIO_NAME_SIZE] = "";
    if (suggestion.best) {
        snprintf(hint, sizeof hint, "; the nearest is [%s %s]", kind, suggestion.best);
    }
    return REFUSE(self, section, "", "there is no [%s %s]%s; to add it, set its position too", kind,
                  section->name, hint);
}

static bool validate_objects(Validator *self)
{
    static bool (*const validators[OBJECT_KINDS])(Validator *, const ParsedSection *,
                                                  ScenarioObject *) = {
        validate_flock, validate_house, validate_obstacle, validate_excavator};
    Scenario *scenario = self->scenario;
    const ParsedScenario *parsed = self->parsed;
    scenario->objects = NEW(ScenarioObject, parsed->section_count);
    for (int i = 0; i < parsed->section_count; i++) {
        const ParsedSection *section = &parsed->sections[i];
        if (section_is_named(section->kind)) {
            ScenarioObject *object = &scenario->objects[scenario->object_count++];
            object->kind = (ObjectKind)section->kind;
            memcpy(object->name, section->name, sizeof object->name);
            if (!check_not_a_typo(self, section) ||
                !validators[object->kind](self, section, object)) {
                return false;
            }
        }
    }
    if (parsed->kind_counts[SECTION_FLOCK] == 0) {
        error_format(self->error, "the file ends without a [flock NAME] section");
        return parse_locate_error(parsed, (SourceLocation){.line = parsed->last_line}, self->error);
    }
    return true;
}

/* Houses and excavators with no heading face the flock. */
static void face_the_flock(Scenario *scenario)
{
    Vec2 centre = scenario_flock_centre(scenario);
    for (int i = 0; i < scenario->object_count; i++) {
        ScenarioObject *object = &scenario->objects[i];
        if (object->kind != OBJECT_FLOCK && isnan(object->heading)) {
            object->heading = roundf(vec2_angle(vec2_sub(centre, object->position)) / radians(1));
        }
    }
}

static void default_listing(Scenario *scenario, const ParsedScenario *parsed)
{
    Listing *listing = &scenario->listing;
    const bool is_versus = scenario->mode == MODE_VERSUS;
    const bool is_farm = scenario->mode == MODE_TOGETHER &&
                         parsed->kind_counts[SECTION_HOUSE] > 0 &&
                         text_equal(model_names[scenario->model], "sheep");
    if (!parse_find_setting(parsed, "group")) {
        listing->group = is_versus ? GROUP_VERSUS : (is_farm ? GROUP_FARM : GROUP_LAB);
    }
    if (!parse_find_setting(parsed, "crew")) {
        listing->crew =
            crew_for_flock(is_versus ? 2 : 1, 0, is_farm ? scenario_sheep_count(scenario) : 0);
    }
}

bool validate_scenario(Scenario *scenario, const ParsedScenario *parsed, Error *error)
{
    Validator self = {.scenario = scenario, .parsed = parsed, .error = error};
    utf8_copy_plain(scenario->title, sizeof scenario->title, scenario->name);
    scenario->seed = 1;
    scenario->time_limit = SCENARIO_DEFAULT_TIME_LIMIT;
    scenario->size = (Vec2){DEFAULT_FIELD, DEFAULT_FIELD};
    /* The model comes first, as the rules' defaults are its own. */
    if (!store_sections(&self, SECTION_SCENARIO, SECTION_FIELD)) {
        return false;
    }
    scenario->rules = *models_defaults(scenario->model);
    if (!store_sections(&self, SECTION_MOTION, SECTION_AVOID) || !validate_objects(&self)) {
        return false;
    }
    face_the_flock(scenario);
    default_listing(scenario, parsed);
    return true;
}
