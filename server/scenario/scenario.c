#include "scenario/scenario.h"

#include <string.h>

#include "base/memory.h"
#include "world/excavator.h"

static void *copy_of(const void *items, int count, size_t size)
{
    return items ? memcpy(NEW(char, (size_t)count *size), items, (size_t)count * size) : NULL;
}

Scenario scenario_copy(const Scenario *scenario)
{
    Scenario copy = *scenario;
    copy.warnings = NULL;
    copy.warning_places = NULL;
    copy.warning_count = 0;
    copy.objects = copy_of(copy.objects, copy.object_count, sizeof *copy.objects);
    for (ScenarioObject *it = copy.objects; it < copy.objects + copy.object_count; it++) {
        it->points.items = copy_of(it->points.items, it->points.count, sizeof(Vec2));
        it->starts = copy_of(it->starts, it->count, sizeof(SheepStart));
    }
    return copy;
}

void scenario_free(Scenario *scenario)
{
    for (int i = 0; i < scenario->object_count; i++) {
        free(scenario->objects[i].points.items);
        free(scenario->objects[i].starts);
    }
    free(scenario->objects);
    free(scenario->warnings);
    *scenario = (Scenario){0};
}

int scenario_sheep_count(const Scenario *scenario)
{
    int count = 0;
    for (int i = 0; i < scenario->object_count; i++) {
        count += scenario->objects[i].count;
    }
    return count;
}

Vec2 scenario_object_place(const ScenarioObject *object)
{
    const Points *points = &object->points;
    if (object->kind == OBJECT_OBSTACLE && object->shape == SHAPE_POLYGON) {
        Vec2 mean = {0, 0};
        for (int i = 0; i < points->count; i++) {
            mean = vec2_mul_add(mean, 1 / (float)points->count, points->items[i]);
        }
        return mean;
    }
    if (object->kind == OBJECT_OBSTACLE && object->shape == SHAPE_FENCE) {
        return vec2_lerp(points->items[(points->count - 1) / 2], points->items[points->count / 2],
                         0.5F);
    }
    const bool has_corners = object->kind == OBJECT_FLOCK && object->layout != LAYOUT_DISC;
    return has_corners ? vec2_lerp(object->from, object->to, 0.5F) : object->position;
}

Vec2 scenario_flock_point(const ScenarioObject *flock, int index, int count)
{
    if (flock->starts) {
        return flock->starts[(int64_t)index * flock->count / count].position;
    }
    const float along = ((float)index + 0.5F) / (float)count;
    const float across = (float)fmod(0.5 + index * 0.6180339887, 1); /* the golden ratio */
    if (flock->layout == LAYOUT_DISC) {
        return vec2_mul_add(flock->position, flock->radius * sqrtf(along),
                            vec2_from_angle(2 * PI * across));
    }
    return (Vec2){
        vec2_lerp(flock->from, flock->to, along).x,
        vec2_lerp(flock->from, flock->to, flock->layout == LAYOUT_BOX ? across : along).y};
}

Vec2 scenario_flock_centre(const Scenario *scenario)
{
    const float total = (float)max_int(scenario_sheep_count(scenario), 1);
    Vec2 centre = {0, 0};
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        centre = vec2_mul_add(centre, (float)object->count / total, scenario_object_place(object));
    }
    return centre;
}

Map scenario_map(const Scenario *scenario)
{
    Map map = {
        .size = scenario->size,
        .wraps = scenario->edges == EDGES_WRAP,
        .excavator_speed = clamp_float(1.75F * scenario->rules.speed, EXCAVATOR_SLOWEST_TOP_SPEED,
                                       EXCAVATOR_FASTEST_TOP_SPEED),
    };
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        if (object->kind == OBJECT_FLOCK && object->starts) {
            for (int j = 0; j < object->count; j++) {
                map_add_flock(&map, 1, (Tribe)object->starts[j].tribe);
            }
        } else if (object->kind == OBJECT_FLOCK) {
            map_add_flock(&map, object->count, (Tribe)object->tribe);
        } else if (object->kind == OBJECT_HOUSE) {
            map.houses[map.house_count++] =
                (House){object->position, object->radius, wrap_angle(radians(object->heading)),
                        (Tribe)object->tribe};
        } else if (object->kind == OBJECT_OBSTACLE && object->shape == SHAPE_CIRCLE) {
            map_add_circle(&map, object->position, object->radius)->kind = object->obstacle_kind;
        } else if (object->kind == OBJECT_OBSTACLE) {
            map_add_outline(&map, (Shape)object->shape, object->points.items, object->points.count)
                ->kind = object->obstacle_kind;
        }
    }
    return map;
}
