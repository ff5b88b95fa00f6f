/* Copies a MusterWorld's state out. */
#include "base/memory.h"
#include "game/state_hash.h"
#include "library/world.h"

/* It counts on past its capacity, as snprintf does. */
typedef struct FloatWriter {
    float *floats;
    size_t capacity, count;
} FloatWriter;

static void put(FloatWriter *out, const float *row, int count)
{
    for (int i = 0; i < count; i++, out->count++) {
        if (out->count < out->capacity) {
            out->floats[out->count] = row[i];
        }
    }
}

#define PUT(out, ...) put(out, (float[]){__VA_ARGS__}, COUNT_OF(((float[]){__VA_ARGS__})))

MusterState muster_world_state(const MusterWorld *world)
{
    const Game *game = world->game;
    const Winner winner = game->round.winner;
    return (MusterState){game->scenario.seed,
                         game->tick,
                         game->flock->def.capacity,
                         game_sheep_home(game),
                         (MusterOutcome)game->round.outcome,
                         winner == WINNER_DRAW ? MUSTER_NO_TRIBE : (MusterTribe)winner,
                         .width = game->map.size.x,
                         .height = game->map.size.y};
}

uint64_t muster_world_hash(MusterWorld *world)
{
    return state_hash(world->game);
}

static void put_sheep(FloatWriter *out, const Game *game, MusterArray array)
{
    const SheepArrays *sheep = &game->flock->sheep;
    const int32_t *slots = flock_slots(game->flock);
    for (int id = 0; id < game->flock->def.capacity; id++) {
        const int slot = slots[id];
        if (array == MUSTER_SHEEP_TRIBES) {
            PUT(out, (float)map_sheep_tribe(&game->map, id));
        } else if (slot < 0) {
            put(out, (float[]){NAN, NAN, NAN}, array == MUSTER_SHEEP_ROUTES ? 3 : 2);
        } else if (array == MUSTER_SHEEP_POSITIONS) {
            PUT(out, sheep->x[slot], sheep->y[slot]);
        } else if (array == MUSTER_SHEEP_VELOCITIES) {
            PUT(out, sheep->vx[slot], sheep->vy[slot]);
        } else {
            const Way way = observation_way(game->routes, (Tribe)sheep->tribe[slot],
                                            sheep_position(sheep, slot));
            PUT(out, way.direction.x, way.direction.y, way.distance);
        }
    }
}

static void put_excavator(FloatWriter *out, const ExcavatorEntity *entity)
{
    const Excavator *it = &entity->excavator;
    PUT(out, it->position.x, it->position.y, it->velocity.x, it->velocity.y, it->heading, it->cab,
        it->boom, (float)entity->tribe, (float)entity->score);
}

size_t muster_world_read(MusterWorld *world, MusterArray array, float *floats, size_t capacity)
{
    const Game *game = world->game;
    const Map *map = &game->map;
    FloatWriter out = {floats, capacity, 0};
    if (array <= MUSTER_SHEEP_ROUTES) {
        put_sheep(&out, game, array);
    } else if (array == MUSTER_EXCAVATORS) {
        const ExcavatorEntity *all = game->entities.excavators;
        for (int i = 0; i < world->driver_count; i++) {
            put_excavator(&out, &all[world->ids[i]]);
        }
        for (int id = 0; id < game->entities.end; id++) {
            if (all[id].driver == DRIVER_BOT || all[id].driver == DRIVER_PARKED) {
                put_excavator(&out, &all[id]);
            }
        }
    } else if (array == MUSTER_HOUSES) {
        for (const House *it = map->houses; it < map->houses + map->house_count; it++) {
            PUT(&out, it->position.x, it->position.y, it->radius, (float)it->tribe);
        }
    } else if (array == MUSTER_OBSTACLE_EDGES) {
        const Wall *end = game->walls->walls + game->walls->wall_count;
        for (const Wall *it = game->walls->walls; it < end && it->solid < map->obstacle_count;
             it++) {
            const Vec2 to = vec2_mul_add(it->start, it->length, it->direction);
            PUT(&out, it->start.x, it->start.y, to.x, to.y, it->radius, (float)it->solid,
                (float)map->obstacles[it->solid].shape,
                (float)map_obstacle_look(&map->obstacles[it->solid]));
        }
    }
    return out.count;
}
