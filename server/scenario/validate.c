#include "scenario/validate.h"

#include "base/memory.h"
#include "base/text.h"
#include "flock/models.h"

enum { DEFAULT_TIME_LIMIT = 900, DEFAULT_FIELD = 120, DEFAULT_FLOCK = 50 };

typedef struct Resolver {
    Scenario *scenario;
    const Draft *draft;
    Error *error;
    int sheep, points, parked; /* so far */
} Resolver;

/* Blames the key's line if it was given, and else the section's. */
static bool blame(const Resolver *resolver, const Section *section, const char *key)
{
    const Entry *entry = draft_entry(section, key);
    return draft_blame(resolver->draft, entry ? entry->origin : section->origin, resolver->error);
}

#define REFUSE(resolver, section, key, ...) \
    (error_format((resolver)->error, __VA_ARGS__), blame((resolver), (section), (key)))

static bool store_section(const Resolver *resolver, const Section *section, void *owner)
{
    for (const Entry *entry = section->entries; entry < section->entries + section->entry_count;
         entry++) {
        if (!keys_store(entry->key, owner, entry->value, resolver->error)) {
            return draft_blame(resolver->draft, entry->origin, resolver->error);
        }
    }
    return true;
}

static bool store_sections(const Resolver *resolver, SectionKind first, SectionKind last)
{
    const Draft *draft = resolver->draft;
    for (int i = 0; i < draft->section_count; i++) {
        const Section *section = &draft->sections[i];
        if (section->kind >= first && section->kind <= last &&
            !store_section(resolver, section, resolver->scenario)) {
            return false;
        }
    }
    return true;
}

static bool check_inside(const Resolver *resolver, const Section *section, const char *key,
                         Vec2 point, float margin)
{
    Vec2 half = vec2_scale(resolver->scenario->size, 0.5F);
    const float rounding = 1.000001F;
    if (fabsf(point.x) + margin <= half.x * rounding &&
        fabsf(point.y) + margin <= half.y * rounding) {
        return true;
    }
    return REFUSE(resolver, section, key,
                  "%s: [%s%s%s] lies outside the field, where x is within %g of 0 and y within %g",
                  key, section_names[section->kind], *section->name ? " " : "", section->name,
                  (double)half.x, (double)half.y);
}

static bool resolve_flock(Resolver *resolver, const Section *section, Part *flock)
{
    const Vec2 size = resolver->scenario->size;
    bool has_corners = draft_entry(section, "from") || draft_entry(section, "to");
    flock->count = DEFAULT_FLOCK;
    flock->heading = NAN;
    flock->layout = has_corners ? LAYOUT_BOX : LAYOUT_DISC;
    flock->from = vec2_scale(size, -0.25F);
    flock->to = vec2_scale(size, 0.25F);
    if (!store_section(resolver, section, flock)) {
        return false;
    }
    if ((resolver->sheep += flock->count) > MAP_MAX_SHEEP) {
        return REFUSE(resolver, section, "count", "count: over the limit of %d sheep in all",
                      MAP_MAX_SHEEP);
    }
    if (flock->layout != LAYOUT_DISC) {
        return check_inside(resolver, section, "from", flock->from, 0) &&
               check_inside(resolver, section, "to", flock->to, 0);
    }
    if (!draft_entry(section, "radius")) {
        float room =
            min_float(size.x / 2 - fabsf(flock->position.x), size.y / 2 - fabsf(flock->position.y));
        flock->radius = clamp_float(room, 0, ceilf(1.5F * sqrtf((float)flock->count)));
    }
    return check_inside(resolver, section, "position", flock->position, 0) &&
           check_inside(resolver, section, "radius", flock->position, flock->radius);
}

static bool resolve_house(Resolver *resolver, const Section *section, Part *house)
{
    house->position = (Vec2){0.35F * resolver->scenario->size.x, 0};
    house->radius = 4;
    house->heading = NAN;
    return store_section(resolver, section, house) &&
           check_inside(resolver, section, "position", house->position, -house->radius);
}

static bool resolve_obstacle(Resolver *resolver, const Section *section, Part *obstacle)
{
    obstacle->radius = 2;
    if (!store_section(resolver, section, obstacle)) {
        return false;
    }
    int count = obstacle->points.count;
    if (!draft_entry(section, "shape") && count > 0) {
        obstacle->shape = count > 2 ? SHAPE_POLYGON : SHAPE_FENCE;
    }
    if (obstacle->shape == SHAPE_CIRCLE) {
        return true;
    }
    int least = obstacle->shape == SHAPE_POLYGON ? 3 : 2;
    if (count < least) {
        return REFUSE(resolver, section, "points", "points: a %s needs at least %d, and has %d",
                      shape_names[obstacle->shape], least, count);
    }
    return (resolver->points += count) <= MAP_MAX_POINTS ||
           REFUSE(resolver, section, "points", "points: over the limit of %d in all",
                  MAP_MAX_POINTS);
}

static bool resolve_excavator(Resolver *resolver, const Section *section, Part *excavator)
{
    excavator->position = (Vec2){-0.4F * resolver->scenario->size.x, 0};
    excavator->heading = NAN;
    return store_section(resolver, section, excavator) &&
           check_inside(resolver, section, "position", excavator->position, 0) &&
           ((resolver->parked += excavator->parked) <= SCENARIO_MAX_PARKED ||
            REFUSE(resolver, section, "parked", "over the limit of %d parked excavators",
                   SCENARIO_MAX_PARKED));
}

/* A mistyped name in --set must not quietly add a part in some default place. */
static bool check_is_meant(const Resolver *resolver, const Section *section)
{
    if (!section->origin.option || draft_entry(section, "position") ||
        draft_entry(section, "from") || draft_entry(section, "points")) {
        return true;
    }
    const char *kind = section_names[section->kind];
    Suggestion suggestion = {.typed = section->name};
    for (int i = 0; i < resolver->draft->section_count; i++) {
        const Section *other = &resolver->draft->sections[i];
        if (other->kind == section->kind && !other->origin.option) {
            text_suggest(&suggestion, other->name);
        }
    }
    char hint[2 * SCENARIO_NAME_SIZE] = "";
    if (suggestion.best) {
        snprintf(hint, sizeof hint, "; the nearest is [%s %s]", kind, suggestion.best);
    }
    return REFUSE(resolver, section, "", "there is no [%s %s]%s; to add it, set its position too",
                  kind, section->name, hint);
}

static bool resolve_parts(Resolver *resolver)
{
    static bool (*const resolvers[PART_KINDS])(Resolver *, const Section *, Part *) = {
        resolve_flock, resolve_house, resolve_obstacle, resolve_excavator};
    Scenario *scenario = resolver->scenario;
    const Draft *draft = resolver->draft;
    scenario->parts = NEW(Part, draft->section_count);
    for (int i = 0; i < draft->section_count; i++) {
        const Section *section = &draft->sections[i];
        if (section_is_named(section->kind)) {
            Part *part = &scenario->parts[scenario->part_count++];
            part->kind = (PartKind)section->kind;
            memcpy(part->name, section->name, sizeof part->name);
            if (!check_is_meant(resolver, section) ||
                !resolvers[part->kind](resolver, section, part)) {
                return false;
            }
        }
    }
    if (draft->kind_counts[SECTION_FLOCK] == 0) {
        error_format(resolver->error, "the file ends without a [flock NAME] section");
        return draft_blame(draft, (Origin){.line = draft->last_line}, resolver->error);
    }
    return true;
}

/* Doors and machines that were given no heading face the flock. */
static void face_the_flock(Scenario *scenario)
{
    Vec2 centre = scenario_flock_centre(scenario);
    for (Part *part = scenario->parts; part < scenario->parts + scenario->part_count; part++) {
        if (part->kind != PART_FLOCK && isnan(part->heading)) {
            part->heading = roundf(vec2_angle(vec2_sub(centre, part->position)) / radians(1));
        }
    }
}

bool resolve_scenario(Scenario *scenario, const Draft *draft, Error *error)
{
    Resolver resolver = {.scenario = scenario, .draft = draft, .error = error};
    text_copy_plain(scenario->title, sizeof scenario->title, scenario->name);
    scenario->seed = 1;
    scenario->time_limit = DEFAULT_TIME_LIMIT;
    scenario->size = (Vec2){DEFAULT_FIELD, DEFAULT_FIELD};
    /* The model comes first, as the rules' defaults are its own. */
    if (!store_sections(&resolver, SECTION_SCENARIO, SECTION_FIELD)) {
        return false;
    }
    scenario->rules = *models_defaults(scenario->model);
    if (!store_sections(&resolver, SECTION_MOTION, SECTION_AVOID) || !resolve_parts(&resolver)) {
        return false;
    }
    face_the_flock(scenario);
    return true;
}
