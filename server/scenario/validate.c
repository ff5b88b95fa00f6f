#include "scenario/validate.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "flock/models.h"
#include "scenario/defaults.h"
#include "scenario/flock_file.h"

typedef struct Validator {
    Scenario *scenario;
    ParsedScenario *parsed;
    Error *error;
    const ParsedSection *section;             /* being checked */
    ScenarioObject *object;                   /* of that section, if it is a named one */
    bool has_bad_field;                       /* so it is not known what lies outside it */
    int sheep, tribe_changes, points, parked; /* so far */
} Validator;

static const ParsedKey *find_key(const Validator *self, const char *key)
{
    return parse_find_key(self->section, key);
}

/* Locates the mistake at the key if it was given, and else at the section. */
static bool add_mistake(const Validator *self, const char *key)
{
    const ParsedKey *entry = find_key(self, key);
    return parse_add_mistake(self->parsed, entry ? entry->origin : self->section->origin,
                             self->error);
}

#define REFUSE(self, key, ...) \
    (error_format((self)->error, __VA_ARGS__), add_mistake((self), (key)))

/* False if any line of the section is bad, so that a key may seem to be missing. */
static bool store_section(const Validator *self, void *record)
{
    bool ok = !self->section->has_bad_line;
    for (int i = 0; i < self->section->entry_count; i++) {
        const ParsedKey *entry = &self->section->entries[i];
        if (!schema_store(entry->key, record, entry->value, self->error)) {
            ok = parse_add_mistake(self->parsed, entry->origin, self->error);
        }
    }
    return ok;
}

static void store_sections(Validator *self, SectionKind first, SectionKind last)
{
    for (int i = 0; i < self->parsed->section_count; i++) {
        self->section = &self->parsed->sections[i];
        const SectionKind kind = self->section->kind;
        if (kind >= first && kind <= last && !store_section(self, self->scenario)) {
            self->has_bad_field |= kind == SECTION_FIELD;
        }
    }
}

/* Whether adding `more` takes the total past its limit for the first time. */
static bool passes_limit(int *total, int more, int limit)
{
    const bool was_within = *total <= limit;
    *total += was_within ? more : 0;
    return was_within && *total > limit;
}

static bool check_inside(const Validator *self, const char *key, Vec2 point, float margin)
{
    Vec2 half = vec2_scale(self->scenario->size, 0.5F);
    const float rounding = 1.000001F;
    if (self->has_bad_field || (fabsf(point.x) + margin <= half.x * rounding &&
                                fabsf(point.y) + margin <= half.y * rounding)) {
        return true;
    }
    return REFUSE(self, key,
                  "%s: %s lies outside the field, where x is within %g of 0 and y within %g", key,
                  schema_heading(self->object).text, (double)half.x, (double)half.y);
}

static bool read_flock_file(Validator *self, ScenarioObject *flock)
{
    if (!self->parsed->may_name_files) {
        return REFUSE(self, "file", "file: only a scenario that is itself a file may name one");
    }
    /* A path in --set is relative to the working folder, like any other in a command. */
    const char *beside = find_key(self, "file")->origin.option ? "" : self->parsed->file;
    if (!flock_file_read(flock, self->scenario, beside, self->error)) {
        return add_mistake(self, "file");
    }
    for (int i = 1; i < flock->count; i++) {
        self->tribe_changes += flock->starts[i].tribe != flock->starts[i - 1].tribe;
    }
    return self->tribe_changes + self->parsed->kind_counts[SECTION_FLOCK] <= MAP_MAX_FLOCKS ||
           REFUSE(self, "file",
                  "file: over the limit of %d runs of one tribe; sort its rows by tribe",
                  MAP_MAX_FLOCKS);
}

static bool validate_flock(Validator *self, ScenarioObject *flock)
{
    if (find_key(self, "from") || find_key(self, "to")) {
        flock->layout = LAYOUT_BOX;
    }
    const bool can_read = store_section(self, flock) && !self->has_bad_field;
    if (*flock->file && !(can_read && read_flock_file(self, flock))) {
        return false;
    }
    if (passes_limit(&self->sheep, flock->count, MAP_MAX_SHEEP)) {
        return REFUSE(self, "count", "count: over the limit of %d sheep in all", MAP_MAX_SHEEP);
    }
    if (flock->layout != LAYOUT_DISC) {
        return check_inside(self, "from", flock->from, 0) && check_inside(self, "to", flock->to, 0);
    }
    if (!find_key(self, "radius")) {
        flock->radius = defaults_flock_radius(self->scenario, flock);
    }
    return check_inside(self, "position", flock->position, 0) &&
           check_inside(self, "radius", flock->position, flock->radius);
}

static bool validate_obstacle(Validator *self, ScenarioObject *obstacle)
{
    if (!store_section(self, obstacle)) {
        return false;
    }
    int count = obstacle->points.count;
    const ObstacleKind kind = obstacle->obstacle_kind;
    if (!find_key(self, "shape")) {
        obstacle->shape = (int)defaults_shape(kind, count);
    }
    if (kind != OBSTACLE_PLAIN && (kind == OBSTACLE_FENCE) != (obstacle->shape == SHAPE_FENCE)) {
        return REFUSE(self, "shape", "shape: a [%s] cannot be a %s; leave shape out",
                      obstacle_kind_names[kind], shape_names[obstacle->shape]);
    }
    if (obstacle->shape == SHAPE_CIRCLE) {
        return true;
    }
    int min = obstacle->shape == SHAPE_POLYGON ? 3 : 2;
    if (count < min) {
        return REFUSE(self, "points", "points: a %s needs at least %d, and has %d%s",
                      kind == OBSTACLE_PLAIN ? shape_names[obstacle->shape]
                                             : obstacle_kind_names[kind],
                      min, count,
                      min == 2 ? "; write points = 0 0, 10 0"
                               : "; a round one has position and radius instead");
    }
    return !passes_limit(&self->points, count, MAP_MAX_POINTS) ||
           REFUSE(self, "points", "points: over the limit of %d in all", MAP_MAX_POINTS);
}

/* A house need only touch the field. An excavator has no radius, and a house is never parked. */
static bool validate_house_or_excavator(Validator *self, ScenarioObject *object)
{
    store_section(self, object);
    return check_inside(self, "position", object->position, -object->radius) &&
           (!passes_limit(&self->parked, object->parked, SCENARIO_MAX_PARKED) ||
            REFUSE(self, "parked", "over the limit of %d parked excavators", SCENARIO_MAX_PARKED));
}

/* A mistyped name in --set must not silently add an object at its default position. */
static bool check_not_a_typo(const Validator *self)
{
    const ParsedSection *section = self->section;
    if (!section->origin.option || section->entry_count == 0 || find_key(self, "position") ||
        find_key(self, "from") || find_key(self, "points") || find_key(self, "file")) {
        return true;
    }
    const char *kind = section_word(section->kind, section->obstacle_kind);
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
    return REFUSE(self, "", "there is no [%s %s]%s; to add it, set its position too", kind,
                  section->name, hint);
}

static void validate_objects(Validator *self)
{
    static bool (*const validators[OBJECT_KINDS])(Validator *, ScenarioObject *) = {
        validate_flock, validate_house_or_excavator, validate_obstacle,
        validate_house_or_excavator};
    Scenario *scenario = self->scenario;
    ParsedScenario *parsed = self->parsed;
    scenario->objects = NEW(ScenarioObject, parsed->section_count);
    for (int i = 0; i < parsed->section_count; i++) {
        const ParsedSection *section = self->section = &parsed->sections[i];
        if (section_is_named(section->kind)) {
            ScenarioObject *object = self->object = &scenario->objects[scenario->object_count++];
            *object = defaults_object(scenario, (ObjectKind)section->kind);
            object->obstacle_kind = section->obstacle_kind;
            memcpy(object->name, section->name, sizeof object->name);
            if (check_not_a_typo(self)) {
                validators[object->kind](self, object);
            }
        }
    }
    if (parsed->kind_counts[SECTION_FLOCK] == 0 && !parsed->may_miss_flock &&
        !parsed->is_over_limit) {
        error_format(self->error, "the file ends without a [flock NAME] section");
        parse_add_mistake(parsed, (SourceLocation){.line = parsed->last_line}, self->error);
    }
}

static void fill_in_the_rest(Scenario *scenario, const ParsedScenario *parsed)
{
    const Vec2 centre = scenario_flock_centre(scenario);
    for (int i = 0; i < scenario->object_count; i++) {
        ScenarioObject *object = &scenario->objects[i];
        if (object->kind != OBJECT_FLOCK && isnan(object->heading)) {
            object->heading = defaults_heading(object, centre);
        }
    }
    const Listing listing = defaults_listing(scenario);
    if (!parse_find_setting(parsed, "group")) {
        scenario->listing.group = listing.group;
    }
    if (!parse_find_setting(parsed, "crew")) {
        scenario->listing.crew = listing.crew;
    }
}

void validate_scenario(Scenario *scenario, ParsedScenario *parsed)
{
    Error cause;
    Validator self = {.scenario = scenario, .parsed = parsed, .error = &cause};
    utf8_copy_plain(scenario->title, sizeof scenario->title, scenario->name);
    defaults_set_round(scenario);
    /* The model comes first, as the rules' defaults are its own. */
    store_sections(&self, SECTION_SCENARIO, SECTION_FIELD);
    self.has_bad_field |= parsed->may_miss_field && !parsed->kind_counts[SECTION_FIELD];
    scenario->rules = *models_defaults(scenario->model);
    store_sections(&self, SECTION_MOTION, SECTION_AVOID);
    validate_objects(&self);
    if (parsed->mistake_count == 0) {
        fill_in_the_rest(scenario, parsed);
    }
}
