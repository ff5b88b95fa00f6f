#include "protocol/level_info.h"

#include "base/memory.h"
#include "world/excavator.h"

static const float max_coordinate = 2 * MAP_MAX_SIZE;

static void code_houses(Wire *wire, Map *map)
{
    wire_varint(wire, &map->house_count, MAP_MAX_HOUSES);
    for (House *house = map->houses; house < map->houses + map->house_count; house++) {
        wire_vec2(wire, &house->position, max_coordinate);
        wire_float(wire, &house->radius, 0, max_coordinate);
        wire_float(wire, &house->heading, -2 * PI, 2 * PI);
        house->tribe = (Tribe)wire_enum(wire, (int)house->tribe, TRIBE_COUNT, TRIBE_NONE);
    }
}

/* Allocates only when reading. */
#define ALLOCATE(wire, type, array, count) \
    ((array) = wire_is_reading(wire) ? NEW(type, count) : (array))

static void code_obstacles(Wire *wire, Map *map)
{
    wire_varint(wire, &map->point_count, MAP_MAX_POINTS);
    ALLOCATE(wire, Vec2, map->points, map->point_count);
    for (int i = 0; i < map->point_count; i++) {
        wire_vec2(wire, &map->points[i], max_coordinate);
    }

    wire_varint(wire, &map->obstacle_count, MAP_MAX_OBSTACLES);
    ALLOCATE(wire, Obstacle, map->obstacles, map->obstacle_count);
    int used = 0;
    for (int i = 0; i < map->obstacle_count; i++) {
        Obstacle *obstacle = &map->obstacles[i];
        obstacle->shape = (Shape)wire_enum(wire, (int)obstacle->shape, SHAPE_COUNT, SHAPE_FENCE);
        if (obstacle->shape == SHAPE_CIRCLE) {
            wire_vec2(wire, &obstacle->position, max_coordinate);
            wire_float(wire, &obstacle->radius, 0, max_coordinate);
        } else {
            wire_varint(wire, &obstacle->point_count, map->point_count - used);
            wire->failed |= obstacle->point_count < 2;
            obstacle->first_point = used;
            used += obstacle->point_count;
        }
    }
}

static void code_flocks(Wire *wire, Map *map)
{
    wire_varint(wire, &map->flock_count, MAP_MAX_FLOCKS);
    ALLOCATE(wire, MapFlock, map->flocks, map->flock_count);
    int total = 0;
    for (int i = 0; i < map->flock_count; i++) {
        MapFlock *flock = &map->flocks[i];
        int count = flock->end_id - total;
        wire_varint(wire, &count, MAP_MAX_SHEEP - total);
        flock->end_id = total += count;
        flock->tribe = (Tribe)wire_enum(wire, (int)flock->tribe, TRIBE_COUNT, TRIBE_NONE);
    }
}

static void code_medal_times(Wire *wire, float times[MEDAL_NONE])
{
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
        wire_float(wire, &times[medal], 0, MAX_TIME_LIMIT);
    }
}

static void code_listing(Wire *wire, LevelInfo *level)
{
    if (wire_is_reading(wire) ? wire_left(wire) == 0 : level->source == LEVEL_UNKNOWN) {
        return;
    }
    level->source =
        (LevelSource)wire_enum(wire, (int)level->source, LEVEL_CUSTOM + 1, LEVEL_CUSTOM);
    if (level->source == LEVEL_UNKNOWN) {
        return;
    }
    Listing *listing = &level->listing;
    wire_u32(wire, &level->checksum);
    listing->group = wire_enum(wire, listing->group, GROUP_LAB + 1, GROUP_LAB);
    wire_varint(wire, &listing->crew, UINT8_MAX);
    wire_varint(wire, &listing->ladder, LISTING_MAX_LADDER);
    code_medal_times(wire, listing->medal_times);
    if (wire_is_reading(wire) && wire_left(wire) == 0) {
        return; /* release 0.2.0 */
    }
    for (int i = 0; i < COUNT_OF(listing->crew_times); i++) {
        code_medal_times(wire, listing->crew_times[i]);
    }
    level->map.wraps = wire_enum(wire, level->map.wraps, 2, false);
}

/* They follow the listing. Releases 0.1.0 and 0.2.0 neither send nor read them. */
static void code_obstacle_kinds(Wire *wire, Map *map)
{
    if (wire_left(wire) == 0) {
        return;
    }
    for (int i = 0; i < map->obstacle_count; i++) {
        Obstacle *it = &map->obstacles[i];
        it->kind = (ObstacleKind)wire_enum(wire, (int)it->kind, OBSTACLE_KINDS, OBSTACLE_PLAIN);
    }
}

static void code_level_info(Wire *wire, LevelInfo *level)
{
    Map *map = &level->map;
    wire_text(wire, level->name, sizeof level->name);
    wire_text(wire, level->title, sizeof level->title);
    wire_text(wire, level->model, sizeof level->model);
    level->mode = (GameMode)wire_enum(wire, (int)level->mode, MODE_FREE + 1, MODE_TOGETHER);
    level->camera_mode =
        (CameraMode)wire_enum(wire, (int)level->camera_mode, CAMERA_HERDING + 1, CAMERA_CHASE);
    wire_float(wire, &level->time_limit, 0, MAX_TIME_LIMIT);
    wire_float(wire, &map->size.x, 1, MAP_MAX_SIZE + 1);
    wire_float(wire, &map->size.y, 1, MAP_MAX_SIZE + 1);
    wire_float(wire, &map->excavator_speed, 1, EXCAVATOR_FASTEST_TOP_SPEED);
    code_houses(wire, map);
    code_obstacles(wire, map);
    code_flocks(wire, map);
    code_listing(wire, level);
    if (level->source != LEVEL_UNKNOWN) {
        code_obstacle_kinds(wire, map);
    }
}

Bytes level_info_encode(const LevelInfo *level)
{
    LevelInfo copy = *level;
    Wire wire = wire_writer(NEW(uint8_t, LEVEL_INFO_MAX_BYTES), LEVEL_INFO_MAX_BYTES);
    code_level_info(&wire, &copy);
    return wire_written(&wire);
}

bool level_info_decode(LevelInfo *level, Bytes bytes)
{
    *level = (LevelInfo){0};
    Wire wire = wire_reader(bytes);
    code_level_info(&wire, level);
    if (wire.failed) {
        map_free(&level->map);
    }
    return !wire.failed;
}
