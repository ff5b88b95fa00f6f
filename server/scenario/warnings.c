#include "scenario/warnings.h"

#include <stdarg.h>

#include "base/memory.h"
#include "scenario/advice.h"
#include "scenario/reach.h"

enum { MAX_WARNINGS = 20, PROBES = 5 };

typedef struct Checker {
    Scenario *scenario;
    const ParsedScenario *parsed;
    Map map;
    const ParsedSection *section; /* being checked */
    const ScenarioObject *object; /* of that section, or NULL */
} Checker;

static Error *add_warning(Scenario *scenario, const ScenarioObject *object)
{
    if (!scenario->warnings) {
        scenario->warnings = memory_new(MAX_WARNINGS + 1, sizeof(Error) + sizeof(WarningPlace));
        scenario->warning_places = (WarningPlace *)(scenario->warnings + MAX_WARNINGS + 1);
    }
    scenario->warning_places[scenario->warning_count] =
        object ? (WarningPlace){(int)(object - scenario->objects), scenario_object_place(object), 0}
               : (WarningPlace){.object = -1};
    return &scenario->warnings[scenario->warning_count++];
}

/* Locates the warning at the key if it was given, and else at the section. */
static void warn(const Checker *self, const char *key, const char *format, ...) PRINTF_LIKE(3);

static void warn(const Checker *self, const char *key, const char *format, ...)
{
    if (self->scenario->warning_count > MAX_WARNINGS) {
        return;
    }
    Error *warning = add_warning(self->scenario, self->object);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning->text, sizeof warning->text, format, arguments);
    va_end(arguments);
    if (self->scenario->warning_count > MAX_WARNINGS) {
        error_format(warning, "more warnings follow from here; only %d are shown", MAX_WARNINGS);
    }
    const ParsedKey *entry = parse_find_key(self->section, key);
    const size_t length = strlen(warning->text);
    parse_locate_error(self->parsed, entry ? entry->origin : self->section->origin, warning);
    self->scenario->warning_places[self->scenario->warning_count - 1].cause =
        (int)(strlen(warning->text) - length);
}

/* "3.600" is 3600 in Berlin. */
static void check_thousands(const Checker *self, const char *key, const char *unit)
{
    const ParsedKey *entry = parse_find_key(self->section, key);
    for (const char *at = entry ? entry->value : ""; *at; at += strcspn(at, "0123456789")) {
        const size_t whole = strspn(at, "0123456789");
        if (whole >= 1 && whole <= 3 && *at != '0' && at[whole] == '.' &&
            strspn(at + whole + 1, "0123456789") == 3) {
            warn(self, key, "%s: %.*s was read as %g %s; for thousands, leave the point out", key,
                 (int)whole + 4, at, strtod(at, NULL), unit);
            return;
        }
        at += strspn(at, "0123456789.");
    }
}

static void check_radians(const Checker *self, const char *key, float degrees)
{
    const float eighths = fabsf(degrees) / (PI / 4);
    if (eighths > 0.5F && eighths < 8.5F && fabsf(eighths - roundf(eighths)) < 0.01F) {
        warn(self, key, "%s: %g was read as degrees; if it is in radians, write %.0f", key,
             (double)degrees, (double)roundf(degrees / (PI / 4)) * 45);
    }
}

/* `suffix` is that of a crew's keys, such as "_2". */
static void check_medals(const Checker *self, const float times[MEDAL_NONE], const char *suffix)
{
    const float limit = self->scenario->mode == MODE_FREE ? 0 : self->scenario->time_limit;
    const ParsedKey *limit_key = parse_find_key(self->section, "time_limit");
    const bool is_cut_short = limit_key && limit_key->origin.option; /* on purpose, for one run */
    Medal better = MEDAL_NONE;
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
        char key[16];
        snprintf(key, sizeof key, "%s%s", medal_names[medal], suffix);
        if (times[medal] > 0 && better != MEDAL_NONE && times[medal] < times[better]) {
            warn(self, key,
                 "the medals are out of order: %s is %g s, so it needs a faster round than %s%s, "
                 "at %g s",
                 key, (double)times[medal], medal_names[better], suffix, (double)times[better]);
        }
        if (limit > 0 && !is_cut_short && times[medal] > limit) {
            warn(self, key, "the %s medal, at %g s, is past the time limit of %g s", key,
                 (double)times[medal], (double)limit);
        }
        better = times[medal] > 0 ? medal : better;
    }
}

static void check_round(const Checker *self)
{
    const Scenario *scenario = self->scenario;
    check_thousands(self, "time_limit", "seconds");
    check_medals(self, scenario->listing.medal_times, "");
    for (int crew = LISTING_LEAST_CREW; crew <= LISTING_MOST_CREW; crew++) {
        check_medals(self, scenario->listing.crew_times[crew - LISTING_LEAST_CREW],
                     (char[]){'_', (char)('0' + crew), '\0'});
    }
    if (strstr(scenario->title, " // ")) {
        warn(self, "title", "title: // and what follows are part of it; start a comment with ;");
    }
    const ParsedKey *mode = parse_find_key(self->section, "mode");
    if (scenario->mode == MODE_FREE && mode && !mode->origin.option && scenario->time_limit > 0 &&
        scenario->time_limit != SCENARIO_DEFAULT_TIME_LIMIT) {
        warn(self, "time_limit", "time_limit is ignored, as a round with mode = free never ends");
    }
    const TribeSet missing =
        ~map_tribes(&self->map) & (TRIBE_BIT(TRIBE_RED) | TRIBE_BIT(TRIBE_BLUE));
    if (scenario->mode == MODE_VERSUS && missing) {
        warn(self, "mode", "mode is versus, but no flock has tribe = %s, so that team cannot score",
             missing & TRIBE_BIT(TRIBE_RED) ? "red" : "blue");
    }
}

static void check_unused_keys(const Checker *self, const ScenarioObject *object)
{
    const bool is_flock = object->kind == OBJECT_FLOCK;
    for (int i = 0; i < self->section->entry_count; i++) {
        const IniKey *key = self->section->entries[i].key;
        if (*object->file && !schema_applies(key, object)) {
            warn(self, key->name, "%s is ignored, as the flock comes from a file", key->name);
        } else if (key->type != INI_TEXT && !schema_applies(key, object)) {
            warn(self, key->name, "%s is ignored, as a %s does not use it; it uses %s", key->name,
                 is_flock ? layout_names[object->layout] : shape_names[object->shape],
                 key->type == INI_POINTS || (is_flock && object->layout == LAYOUT_DISC)
                     ? "position and radius"
                     : (is_flock ? "from and to" : "points"));
        }
    }
}

/* The object's centre, and then four points round it; of a flock from a file, five sheep. */
static Vec2 probe_point(const ScenarioObject *object, int index)
{
    static const Vec2 signs[PROBES] = {{0, 0}, {-1, -1}, {1, 1}, {-1, 1}, {1, -1}};
    if (object->starts) {
        return scenario_flock_point(object, index, PROBES);
    }
    const bool has_corners = object->kind == OBJECT_FLOCK && object->layout != LAYOUT_DISC;
    const Vec2 half = has_corners ? vec2_scale(vec2_sub(object->to, object->from), 0.35F)
                                  : (Vec2){0.7F * object->radius, 0.7F * object->radius};
    const Vec2 sign = signs[has_corners && object->layout == LAYOUT_LINE ? index % 3 : index];
    return vec2_add(scenario_object_place(object), (Vec2){sign.x * half.x, sign.y * half.y});
}

static bool covers(const Map *map, const Obstacle *obstacle, const ScenarioObject *object)
{
    int inside = 0;
    while (inside < PROBES && map_obstacle_contains(map, obstacle, probe_point(object, inside))) {
        inside++;
    }
    return inside == PROBES;
}

/* Whether a solid on it keeps the object from its purpose. */
static bool needs_ground(const ScenarioObject *object)
{
    return object->kind == OBJECT_FLOCK ? object->count > 0
                                        : object->kind != OBJECT_OBSTACLE && !object->parked;
}

static void check_covered(const Checker *self, const ScenarioObject *object)
{
    static const char *const results[OBJECT_KINDS] = {
        [OBJECT_FLOCK] = "its sheep were moved out",
        [OBJECT_HOUSE] = "sheep cannot reach it",
        [OBJECT_EXCAVATOR] = "it starts elsewhere",
    };
    const ScenarioObject *solid = self->scenario->objects;
    for (int i = 0; i < self->map.obstacle_count; i++, solid++) {
        while (solid->kind != OBJECT_OBSTACLE) {
            solid++;
        }
        if (covers(&self->map, &self->map.obstacles[i], object)) {
            const bool is_plain =
                solid->shape == SHAPE_POLYGON && solid->obstacle_kind == OBSTACLE_PLAIN;
            warn(self, "", "%s is inside %s, which is solid, so %s%s", schema_heading(object).text,
                 schema_heading(solid).text, results[object->kind],
                 is_plain ? "; shape = fence makes a pen" : "");
            return;
        }
    }
}

/* Whether the points run along a line, or end further apart than any leg is long. */
static bool looks_open(const Points *points)
{
    const float min_span = 15; /* a smaller one is more likely a rock */
    const Vec2 span = vec2_sub(points->items[points->count - 1], points->items[0]);
    float area = 0;
    float longest = 0;
    for (int i = 1; i < points->count; i++) {
        const Vec2 leg = vec2_sub(points->items[i], points->items[i - 1]);
        area += vec2_cross(vec2_sub(points->items[i], points->items[0]), leg) / 2;
        longest = max_float(longest, vec2_length(leg));
    }
    return fabsf(area) < 0.01F * longest ||
           vec2_length(span) > max_float(min_span, min_float(longest, 2 * min_span));
}

static void check_obstacle(const Checker *self, const ScenarioObject *object,
                           const Obstacle *obstacle)
{
    const Heading heading = schema_heading(object);
    if (!box_overlaps(map_obstacle_box(&self->map, obstacle), map_field(&self->map))) {
        warn(self, "", "%s lies outside the field, which is centred on 0 0", heading.text);
    }
    bool may_be_fence = obstacle->shape == SHAPE_POLYGON && obstacle->kind == OBSTACLE_PLAIN &&
                        !parse_find_key(self->section, "shape") &&
                        self->scenario->warning_count <= MAX_WARNINGS &&
                        advice_names_fence(object->name, looks_open(&object->points));
    /* One that covers something gets that warning instead. */
    for (int i = 0; may_be_fence && i < self->scenario->object_count; i++) {
        const ScenarioObject *other = &self->scenario->objects[i];
        may_be_fence = !needs_ground(other) || !covers(&self->map, obstacle, other);
    }
    if (may_be_fence) {
        warn(self, "points",
             "%s has over two points, so it is closed and solid; if it is meant as a fence, "
             "head it [fence%s%s], and if not, add shape = polygon",
             heading.text, *object->name ? " " : "", object->name);
    }
}

static void check_object(const Checker *self, const ScenarioObject *object)
{
    check_unused_keys(self, object);
    check_radians(self, "heading", object->heading);
    if (needs_ground(object)) {
        check_covered(self, object);
    }
    if (object->count > 0 && !object->starts && self->map.house_count > 0 &&
        self->scenario->mode != MODE_FREE &&
        !map_nearest_house(&self->map, object->position, (Tribe)object->tribe)) {
        warn(self, "tribe", "no house takes [flock %s], whose tribe is %s", object->name,
             tribe_names[object->tribe]);
    }
}

void warnings_find(Scenario *scenario, const ParsedScenario *parsed, bool is_encoding_guessed)
{
    if (is_encoding_guessed) {
        error_format(add_warning(scenario, NULL),
                     "%s is not UTF-8, so it was read as Windows-1252; if its title looks wrong, "
                     "save it as UTF-8",
                     parsed->file);
    }
    Checker self = {.scenario = scenario, .parsed = parsed, .map = scenario_map(scenario)};
    const ParsedSection *end = parsed->sections + parsed->section_count;
    const ScenarioObject *object = scenario->objects;
    const Obstacle *obstacle = self.map.obstacles;
    for (self.section = parsed->sections; self.section < end; self.section++) {
        self.object = section_is_named(self.section->kind) ? object++ : NULL;
        if (self.object) {
            check_object(&self, self.object);
            if (self.object->kind == OBJECT_OBSTACLE) {
                check_obstacle(&self, self.object, obstacle++);
            }
        } else if (self.section->kind == SECTION_SCENARIO) {
            check_round(&self);
        } else if (self.section->kind == SECTION_FIELD) {
            check_thousands(&self, "size", "m");
        } else if (self.section->kind == SECTION_MOTION) {
            check_radians(&self, "noise", scenario->rules.noise);
            check_radians(&self, "view", scenario->rules.view);
            check_radians(&self, "max_turn", scenario->rules.max_turn);
        }
    }
    map_free(&self.map);
}

static void warn_of_reach(const Checker *self, const Reach *reach)
{
    const Heading heading = schema_heading(self->object);
    if (reach->are_sheep_shut_out) {
        warn(self, "",
             "%sthe sheep of %s have no way to their house; leave a gate: a gap of 4 m or more "
             "between two fences",
             reach->can_some_get_home ? "some of " : "", heading.text);
    }
    /* In the Lab, a gap that only sheep can pass is often the point. */
    const bool is_experiment =
        parse_find_setting(self->parsed, "group") && self->scenario->listing.group == GROUP_LAB;
    if (reach->is_driver_far_from_sheep || (reach->is_driver_shut_out && !is_experiment)) {
        warn(self, "",
             "a driver from %s has no way to the %s, as an excavator needs a gap of "
             "over 3 m; it can only push the sheep from its own side",
             heading.text,
             reach->is_driver_far_from_sheep
                 ? (reach->is_driver_shut_out ? "sheep or their house" : "sheep")
                 : "house");
    }
}

void warnings_check_routes(Scenario *scenario, const ParsedScenario *parsed)
{
    Checker self = {.scenario = scenario, .parsed = parsed, .section = parsed->sections};
    Reach *reaches = NEW(Reach, scenario->object_count);
    if (!reach_find(scenario, reaches)) {
        warn(&self, "",
             "the map has too many walls close together to check every way to the house");
    }
    for (int i = 0; i < scenario->object_count; self.section++) {
        if (section_is_named(self.section->kind)) {
            self.object = &scenario->objects[i];
            warn_of_reach(&self, &reaches[i++]);
        }
    }
    free(reaches);
}
