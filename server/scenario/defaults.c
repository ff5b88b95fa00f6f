#include "scenario/defaults.h"

#include "base/text.h"
#include "flock/models.h"
#include "world/crew.h"

void defaults_set_round(Scenario *scenario)
{
    scenario->seed = 1;
    scenario->time_limit = SCENARIO_DEFAULT_TIME_LIMIT;
    scenario->camera_mode = CAMERA_HERDING;
    scenario->size = (Vec2){120, 120};
}

Listing defaults_listing(const Scenario *scenario)
{
    bool has_house = false;
    for (int i = 0; i < scenario->object_count; i++) {
        has_house |= scenario->objects[i].kind == OBJECT_HOUSE;
    }
    const bool is_versus = scenario->mode == MODE_VERSUS;
    const bool is_farm = scenario->mode == MODE_TOGETHER && has_house &&
                         text_equal(model_names[scenario->model], "sheep");
    return (Listing){
        .group = is_versus ? GROUP_VERSUS : (is_farm ? GROUP_FARM : GROUP_LAB),
        .crew = crew_for_flock(is_versus ? 2 : 1, 0, is_farm ? scenario_sheep_count(scenario) : 0)};
}

ScenarioObject defaults_object(const Scenario *scenario, ObjectKind kind)
{
    const Vec2 size = scenario->size;
    switch (kind) {
    case OBJECT_FLOCK:
        return (ScenarioObject){kind,
                                .count = 50,
                                .heading = NAN,
                                .layout = LAYOUT_DISC,
                                .tick = -1,
                                .from = vec2_scale(size, -0.25F),
                                .to = vec2_scale(size, 0.25F)};
    case OBJECT_HOUSE:
        return (ScenarioObject){kind, .position = {0.35F * size.x, 0}, .radius = 4, .heading = NAN};
    case OBJECT_EXCAVATOR:
        return (ScenarioObject){kind, .position = {-0.4F * size.x, 0}, .heading = NAN};
    default:
        return (ScenarioObject){kind, .radius = 2};
    }
}

float defaults_flock_radius(const Scenario *scenario, const ScenarioObject *flock)
{
    const float room = min_float(scenario->size.x / 2 - fabsf(flock->position.x),
                                 scenario->size.y / 2 - fabsf(flock->position.y));
    return clamp_float(room, 0, ceilf(1.5F * sqrtf((float)flock->count)));
}

float defaults_heading(const ScenarioObject *object, Vec2 flock_centre)
{
    return roundf(vec2_angle(vec2_sub(flock_centre, object->position)) / radians(1));
}

Shape defaults_shape(ObstacleKind kind, int point_count)
{
    if (kind == OBSTACLE_FENCE || (kind == OBSTACLE_PLAIN && point_count > 0 && point_count <= 2)) {
        return SHAPE_FENCE;
    }
    return point_count > 0 ? SHAPE_POLYGON : SHAPE_CIRCLE;
}
