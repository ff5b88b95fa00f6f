#include "scene/props.h"

enum { SALT_OBSTACLE = 1 };

static const float max_boulder_radius = 6;
static const float crown_per_trunk = 2.8F;

PropKind props_kind(const Obstacle *obstacle)
{
    static const PropKind kinds[] = {[LOOK_TREE] = PROP_OAK,
                                     [LOOK_FENCE] = PROP_FENCE,
                                     [LOOK_POND] = PROP_POND,
                                     [LOOK_ROCK] = PROP_ROCK};
    const PropKind kind = kinds[map_obstacle_look(obstacle)];
    const bool is_wide = obstacle->shape != SHAPE_CIRCLE || obstacle->radius > max_boulder_radius;
    return kind == PROP_ROCK && is_wide ? PROP_OUTCROP : kind;
}

void props_visit_obstacles(const Map *map, Box box, PropVisitor *visit, void *context)
{
    box = box_grow(box, PROPS_MAX_RADIUS);
    for (int i = 0; i < map->obstacle_count; i++) {
        const Obstacle *obstacle = &map->obstacles[i];
        const PropKind kind = props_kind(obstacle);
        if (kind < PROP_POND && box_contains(box, obstacle->position)) {
            Random rng = props_cell_rng(i, 0, SALT_OBSTACLE);
            const float radius = obstacle->radius * (kind == PROP_OAK ? crown_per_trunk : 1);
            visit(context, &(Prop){kind, obstacle->position, radius, random_unit(&rng)});
        }
    }
}

float props_reach(const Prop *prop)
{
    return prop->radius * (prop->kind == PROP_MILL ? 1.8F : 1.2F);
}

float props_height(const Prop *prop)
{
    static const float heights[PROP_POND] = {
        [PROP_OAK] = 2.5F,  [PROP_PINE] = 2.7F, [PROP_BUSH] = 1.3F,
        [PROP_ROCK] = 1.1F, [PROP_BALE] = 1.6F, [PROP_MILL] = 4.2F,
    };
    return prop->radius * heights[prop->kind];
}

float props_house_height_scale(const House *house)
{
    const float scale = house->radius / PROPS_HOUSE_RADIUS;
    return scale < 1 ? scale : min_float(powf(scale, 0.7F), 8);
}
