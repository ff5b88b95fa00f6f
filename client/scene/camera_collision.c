#include "scene/camera_collision.h"

#include "scene/backdrop.h"

static const float slope = 1.5F;
static const float gatepost_height = 1.9F;
static const float house_height = 6.2F;
static const float tallest_prop = 20;

typedef struct Skyline {
    Vec2 point;
    float height;
} Skyline;

static void raise_over(Skyline *skyline, Vec2 centre, float radius, float height)
{
    const float outside = max_float(vec2_distance(skyline->point, centre) - radius, 0);
    skyline->height = max_float(skyline->height, height - outside * slope);
}

static void raise_over_prop(void *skyline, const Prop *prop)
{
    raise_over(skyline, prop->position, props_reach(prop), props_height(prop));
}

float camera_collision_height(const Map *map, Vec2 point)
{
    const Box near = box_around(point, tallest_prop / slope);
    Skyline skyline = {point, gatepost_height};
    props_visit_obstacles(map, near, raise_over_prop, &skyline);
    backdrop_visit_props(map, near, raise_over_prop, &skyline);
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        raise_over(&skyline, house->position, house->radius * 1.1F,
                   house_height * props_house_height_scale(house));
    }
    return skyline.height;
}
