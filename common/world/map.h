/* A fenced field centred on the origin, with its houses and obstacles. The server builds it from a
 * scenario, and sends it to every client. */
#pragma once

#include <stdint.h>

#include "base/vec2.h"

enum {
    MAP_MAX_SIZE = 20000, /* metres a side */
    MAP_MAX_HOUSES = 64,
    MAP_MAX_OBSTACLES = 4096,
    MAP_MAX_POINTS = 65536, /* of all polygons and fences together */
    MAP_MAX_FLOCKS = 4096,
    MAP_MAX_SHEEP = 4000000,
};

typedef enum Tribe { TRIBE_NONE, TRIBE_RED, TRIBE_BLUE, TRIBE_COUNT } Tribe;
typedef enum Shape { SHAPE_CIRCLE, SHAPE_POLYGON, SHAPE_FENCE, SHAPE_COUNT } Shape;

/* What an obstacle is drawn as. A plain one is drawn by its shape and size. On the wire. */
typedef enum ObstacleKind {
    OBSTACLE_PLAIN,
    OBSTACLE_FENCE,
    OBSTACLE_POND,
    OBSTACLE_ROCK,
    OBSTACLE_KINDS
} ObstacleKind;

/* NULL-ended. */
extern const char *const tribe_names[];
extern const char *const shape_names[];
extern const char *const obstacle_kind_names[];

/* A set of tribes, one bit each. Excavators belong to the empty set: every wall stops them. */
typedef unsigned TribeSet;
#define TRIBE_BIT(tribe) (1U << (tribe))
#define NO_TRIBES 0U
#define ALL_TRIBES (TRIBE_BIT(TRIBE_COUNT) - 1)

/* Having no tribe agrees with every tribe. */
static inline bool tribes_agree(Tribe a, Tribe b)
{
    return a == TRIBE_NONE || b == TRIBE_NONE || a == b;
}

typedef struct House {
    Vec2 position;
    float radius;
    float heading; /* of its door */
    Tribe tribe;
} House;

typedef struct Obstacle {
    Shape shape;
    Vec2 position; /* of a circle */
    float radius;
    int first_point, point_count; /* of a polygon or a fence, in Map.points */
    ObstacleKind kind;
} Obstacle;

/* Sheep with consecutive ids, of one tribe. */
typedef struct MapFlock {
    int end_id; /* one past its last sheep */
    Tribe tribe;
} MapFlock;

/* It owns its arrays. */
typedef struct Map {
    Vec2 size;
    bool wraps;            /* a sheep that leaves by one edge comes in at the opposite one */
    float excavator_speed; /* top speed, m/s */
    House houses[MAP_MAX_HOUSES];
    int house_count;
    Obstacle *obstacles;
    int obstacle_count, obstacle_capacity;
    Vec2 *points;
    int point_count, point_capacity;
    MapFlock *flocks;
    int flock_count, flock_capacity;
} Map;

void map_free(Map *map);

/* Each returns the new obstacle, until the next is added. */
Obstacle *map_add_circle(Map *map, Vec2 position, float radius);
Obstacle *map_add_outline(Map *map, Shape shape, const Vec2 *points, int count);

void map_add_flock(Map *map, int count, Tribe tribe);

int map_sheep_count(const Map *map);
Tribe map_sheep_tribe(const Map *map, int sheep_id);

/* The tribes that have sheep. */
TribeSet map_tribes(const Map *map);

static inline Box map_field(const Map *map)
{
    return (Box){vec2_scale(map->size, -0.5F), vec2_scale(map->size, 0.5F)};
}

/* Where the field wraps, brings a point onto it, or gives the shortest form of an offset. */
static inline Vec2 map_wrap(const Map *map, Vec2 a)
{
    return map->wraps ? (Vec2){remainderf(a.x, map->size.x), remainderf(a.y, map->size.y)} : a;
}

static inline bool map_house_takes(const House *house, Tribe tribe)
{
    return house->tribe == TRIBE_NONE || house->tribe == tribe;
}

/* The nearest house that takes this tribe, or NULL. */
const House *map_nearest_house(const Map *map, Vec2 point, Tribe tribe);

/* Whether the point lies within a circle or a polygon. A fence has no inside. */
bool map_obstacle_contains(const Map *map, const Obstacle *obstacle, Vec2 point);

typedef enum ObstacleLook { LOOK_TREE, LOOK_FENCE, LOOK_POND, LOOK_ROCK } ObstacleLook;

/* By its kind, or else by its shape and size. */
ObstacleLook map_obstacle_look(const Obstacle *obstacle);

Box map_obstacle_box(const Map *map, const Obstacle *obstacle);

/* Whether a ray from the point towards +x crosses that edge of the polygon. */
static inline bool map_ray_crosses_edge(const Map *map, const Obstacle *polygon, int edge,
                                        Vec2 point)
{
    const Vec2 *points = map->points + polygon->first_point;
    const Vec2 a = vec2_sub(points[edge], point);
    const Vec2 b = vec2_sub(points[edge + 1 < polygon->point_count ? edge + 1 : 0], point);
    return (a.y > 0) != (b.y > 0) && (vec2_cross(a, b) > 0) == (b.y > 0);
}
