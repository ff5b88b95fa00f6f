#include "scene/props.h"

enum { SALT_OBSTACLE = 1 };

static const float largest_tree = 1.6F;
static const float largest_rock = 3.5F;
static const float crown_per_trunk = 2.8F;

Look scenery_look(const Obstacle *obstacle)
{
    if (obstacle->shape == SHAPE_FENCE) {
        return LOOK_FENCE;
    }
    if (obstacle->shape == SHAPE_POLYGON) {
        return obstacle->point_count <= 4 ? LOOK_OUTCROP : LOOK_POND;
    }
    if (obstacle->radius <= largest_tree) {
        return LOOK_OAK;
    }
    return obstacle->radius <= largest_rock ? LOOK_ROCK : LOOK_POND;
}

void scenery_visit_obstacles(const Map *map, Box box, PropVisitor *visit, void *context)
{
    box = box_grow(box, SCENERY_WIDEST_PROP);
    for (int i = 0; i < map->obstacle_count; i++) {
        const Obstacle *obstacle = &map->obstacles[i];
        const Look look = scenery_look(obstacle);
        if (look < LOOK_POND && box_contains(box, obstacle->position)) {
            Random dice = scenery_dice(i, 0, SALT_OBSTACLE);
            const float radius = obstacle->radius * (look == LOOK_OAK ? crown_per_trunk : 1);
            visit(context, &(Prop){look, obstacle->position, radius, random_unit(&dice)});
        }
    }
}

float scenery_prop_reach(const Prop *prop)
{
    return prop->radius * (prop->look == LOOK_MILL ? 1.8F : 1.2F);
}

float scenery_prop_height(const Prop *prop)
{
    static const float heights[LOOK_POND] = {
        [LOOK_OAK] = 2.5F,  [LOOK_PINE] = 2.7F, [LOOK_BUSH] = 1.3F,
        [LOOK_ROCK] = 1.1F, [LOOK_BALE] = 1.6F, [LOOK_MILL] = 4.2F,
    };
    return prop->radius * heights[prop->look];
}

float scenery_house_height_scale(const House *house)
{
    const float scale = house->radius / SCENERY_HOUSE_RADIUS;
    return scale < 1 ? scale : min_float(powf(scale, 0.7F), 8);
}
