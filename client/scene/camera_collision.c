#include "scene/camera_collision.h"

#include "scene/backdrop.h"

static const float slope = 1.5F;
static const float gatepost_height = 1.9F;
static const float house_height = 6.2F;
static const float max_prop_height = 20;

typedef struct Probe {
    Vec2 point;
    float height;
} Probe;

static void raise_over(Probe *probe, Vec2 centre, float radius, float height)
{
    const float outside = max_float(vec2_distance(probe->point, centre) - radius, 0);
    probe->height = max_float(probe->height, height - outside * slope);
}

static void raise_over_prop(void *probe, const Prop *prop)
{
    raise_over(probe, prop->position, props_reach(prop), props_height(prop));
}

float camera_collision_height(const Map *map, Vec2 point)
{
    const Box near = box_around(point, max_prop_height / slope);
    Probe probe = {point, gatepost_height};
    props_visit_obstacles(map, near, raise_over_prop, &probe);
    backdrop_visit_props(map, near, raise_over_prop, &probe);
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        raise_over(&probe, house->position, house->radius * 1.1F,
                   house_height * props_house_height_scale(house));
    }
    return probe.height;
}
