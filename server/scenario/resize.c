#include "scenario/resize.h"

#include "base/text.h"
#include "flock/models.h"
#include "world/crew.h"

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

/* The nearest point of the ground on which the flock starts. */
static Vec2 nearest_in_layout(const ScenarioObject *flock, Vec2 point)
{
    if (flock->layout == LAYOUT_DISC) {
        return vec2_add(flock->position, vec2_cap(vec2_sub(point, flock->position), flock->radius));
    }
    if (flock->layout == LAYOUT_BOX) {
        return box_clamp(box_union(box_around(flock->from, 0), box_around(flock->to, 0)), point);
    }
    const Vec2 along = vec2_sub(flock->to, flock->from);
    const float fraction =
        vec2_dot(vec2_sub(point, flock->from), along) / max_float(vec2_dot(along, along), 1e-6F);
    return vec2_lerp(flock->from, flock->to, clamp_float(fraction, 0, 1));
}

/* Moves a spawn point of a grown map towards the nearest flock of its tribe, until it is as near
 * as it was before. */
static void approach_flock(const Scenario *scenario, ScenarioObject *spawn_point, float factor)
{
    Vec2 nearest = spawn_point->position;
    float least = INFINITY;
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *flock = &scenario->objects[i];
        if (flock->count > 0 && tribes_agree((Tribe)flock->tribe, (Tribe)spawn_point->tribe)) {
            const Vec2 point = nearest_in_layout(flock, spawn_point->position);
            const float distance = vec2_distance(point, spawn_point->position);
            nearest = distance < least ? point : nearest;
            least = min_float(least, distance);
        }
    }
    spawn_point->position = vec2_lerp(nearest, spawn_point->position, 1 / factor);
}

static void grow(Scenario *scenario, float factor, bool keeps_time_limit)
{
    scale_map(scenario, factor);
    if (!keeps_time_limit && scenario->mode != MODE_FREE) {
        scenario->time_limit = min_float(ceilf(scenario->time_limit * factor), MAX_TIME_LIMIT);
    }
    /* The classic models must give the results of the first release. */
    const bool is_classic = !text_equal(model_names[scenario->model], "sheep");
    for (int i = 0; i < scenario->object_count && !is_classic; i++) {
        ScenarioObject *object = &scenario->objects[i];
        if (object->kind == OBJECT_EXCAVATOR && !object->parked) {
            approach_flock(scenario, object, factor);
        }
    }
}

bool resize_scenario(Scenario *scenario, int wanted, bool keeps_time_limit, Error *error)
{
    const int64_t total = scenario_sheep_count(scenario);
    if (total == 0) {
        return FAIL(error, "--sheep: every flock of %s is empty, so there is nothing to scale",
                    scenario->name);
    }
    for (int i = 0; i < scenario->object_count; i++) {
        if (scenario->objects[i].starts) {
            return FAIL(error, "--sheep: [flock %s] comes from a file, which fixes its number",
                        scenario->objects[i].name);
        }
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
        grow(scenario, factor, keeps_time_limit);
    }
    Listing *listing = &scenario->listing;
    *listing = (Listing){.group = listing->group,
                         .crew = crew_for_flock(listing->crew, (int)total, wanted),
                         .ladder = listing->ladder};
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
