#include "game/buckets.h"

#include <assert.h>

#include "flock/contact.h"

enum {
    REST_TICKS = 2 * TICK_RATE,      /* so that raising the bucket leaves a tipped sheep behind */
    PATIENCE_TICKS = 20 * TICK_RATE, /* a sheep jumps out of a bucket that goes nowhere this long */
    HOLD_STEPS = 12,
};

static const float calm_speed = 1.5F;
static const float cornered_within = 1.5F; /* of a wall */
static const float tipping_boom = 0.15F;
static const float doorstep = 1.2F; /* from a house's rim */
static const float headway = 3;     /* metres that renew a carried sheep's patience */

/* Outside the hull, and inside the radius that an excavator keeps free of walls. */
static const float least_reach = (EXCAVATOR_HULL + EXCAVATOR_RADIUS) / 2;

static bool is_carried(const EntityTable *entities, int sheep_id)
{
    for (int id = 0; id < entities->end; id++) {
        const Bucket *bucket = &entities->excavators[id].bucket;
        if (bucket_is_loaded(bucket->state) && bucket->sheep == sheep_id) {
            return true;
        }
    }
    return false;
}

/* Sheep that never stand still can be caught on the run. */
static bool is_catchable(const Flock *flock, int slot)
{
    return !flock->def.kernel->models[flock->def.model]->grazes ||
           vec2_length(sheep_velocity(&flock->sheep, slot)) < calm_speed ||
           walls_clearance(flock->def.walls, sheep_position(&flock->sheep, slot), cornered_within,
                           TRIBE_BIT(flock->sheep.tribe[slot])) < cornered_within;
}

/* The slot of the nearest sheep that can be scooped, or -1. */
static int find_catch(const EntityTable *entities, const Excavator *excavator, Tribe team,
                      const Flock *flock)
{
    const Vec2 mouth = excavator_bucket(excavator);
    float nearest = BUCKET_SCOOP_RADIUS;
    int best = -1;
    GridSearch search = grid_search(&flock->grid, box_around(mouth, nearest));
    for (int slot; (slot = grid_next(&search)) >= 0;) {
        const Vec2 position = sheep_position(&flock->sheep, slot);
        const float distance = vec2_distance(position, mouth);
        if (distance < nearest && tribes_agree(team, (Tribe)flock->sheep.tribe[slot]) &&
            is_catchable(flock, slot) && !is_carried(entities, flock->sheep.id[slot]) &&
            walls_path_is_clear(flock->def.walls, excavator->position, position, 0, NO_TRIBES)) {
            nearest = distance;
            best = slot;
        }
    }
    return best;
}

/* The flock's last step left a carried sheep exactly at `held_at`. */
static int find_load(const Bucket *bucket, const Flock *flock)
{
    GridSearch search = grid_search(&flock->grid, box_around(bucket->held_at, 1));
    int slot = grid_next(&search);
    while (slot >= 0 && flock->sheep.id[slot] != bucket->sheep) {
        slot = grid_next(&search);
    }
    return slot;
}

static bool is_in_a_hull(const EntityTable *entities, Vec2 point)
{
    for (int id = 0; id < entities->end; id++) {
        const ExcavatorEntity *entity = &entities->excavators[id];
        if (entity->driver != DRIVER_ABSENT &&
            vec2_distance(entity->excavator.position, point) < least_reach) {
            return true;
        }
    }
    return false;
}

/* Under the bucket, or as far out along the boom as there is room. When the boom swings past the
 * end of a fence, the sheep first comes in beside the hull, so that it goes round. */
static Vec2 choose_hold(const EntityTable *entities, const Excavator *excavator, const Walls *walls,
                        Vec2 last)
{
    const Vec2 centre = excavator->position;
    const Vec2 boom = vec2_sub(excavator_bucket(excavator), centre);
    const float spare = vec2_length(boom) - least_reach;
    for (int step = HOLD_STEPS; step >= 0; step--) {
        const Vec2 point =
            vec2_mul_add(centre, least_reach + spare * (float)step / HOLD_STEPS, vec2_unit(boom));
        if (walls_path_is_clear(walls, centre, point, step > 0 ? CONTACT_RADIUS : 0, NO_TRIBES) &&
            walls_path_is_clear(walls, last, point, 0, NO_TRIBES) &&
            (step == 0 || !is_in_a_hull(entities, point))) {
            return point;
        }
    }
    const Vec2 beside = vec2_mul_add(centre, least_reach, vec2_unit(vec2_sub(last, centre)));
    return walls_path_is_clear(walls, last, beside, 0, NO_TRIBES) ? beside : last;
}

static bool is_at_house(const Walls *walls, Vec2 point, Tribe tribe)
{
    const Map *map = walls->map;
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        const Vec2 out = vec2_sub(point, house->position);
        const Vec2 rim = vec2_mul_add(house->position, house->radius, vec2_unit(out));
        if (map_house_takes(house, tribe) && vec2_length(out) < house->radius + doorstep &&
            walls_path_is_clear(walls, point, rim, 0, TRIBE_BIT(tribe))) {
            return true;
        }
    }
    return false;
}

static void try_to_scoop(const EntityTable *entities, ExcavatorEntity *entity, const Flock *flock,
                         bool rivals)
{
    Bucket *bucket = &entity->bucket;
    const int rest_ticks = max_int(bucket->rest_ticks - 1, 0);
    const int slot =
        rest_ticks == 0 && entity->driver != DRIVER_AWAY && bucket_is_down(&entity->excavator)
            ? find_catch(entities, &entity->excavator, rivals ? entity->tribe : TRIBE_NONE, flock)
            : -1;
    *bucket = (Bucket){.rest_ticks = rest_ticks};
    if (slot >= 0) {
        bucket->state = entity->controls.lift > 0 ? BUCKET_LOADED : BUCKET_READY;
        bucket->sheep = flock->sheep.id[slot];
        bucket->held_at = sheep_position(&flock->sheep, slot);
        bucket->waiting_at = entity->excavator.position;
    }
}

static bool has_waited_too_long(Bucket *bucket, Vec2 centre)
{
    if (vec2_distance(centre, bucket->waiting_at) > headway) {
        bucket->waiting_at = centre;
        bucket->waiting_ticks = 0;
    }
    return ++bucket->waiting_ticks > PATIENCE_TICKS;
}

static HeldSheep carry(const EntityTable *entities, ExcavatorEntity *entity, const Flock *flock,
                       int slot)
{
    Bucket *bucket = &entity->bucket;
    const Excavator *excavator = &entity->excavator;
    const Vec2 at = choose_hold(entities, excavator, flock->def.walls, bucket->held_at);
    const bool is_there = is_at_house(flock->def.walls, at, (Tribe)flock->sheep.tribe[slot]);
    const bool lets_go = (entity->controls.lift < 0 && excavator->boom < tipping_boom) ||
                         entity->driver == DRIVER_AWAY ||
                         has_waited_too_long(bucket, excavator->position);
    bucket->held_at = at;
    bucket->state = is_there ? BUCKET_AT_HOUSE : BUCKET_LOADED;
    if (lets_go) {
        *bucket = (Bucket){.rest_ticks = REST_TICKS};
    }
    return (HeldSheep){.slot = slot,
                       .position = at,
                       .velocity = excavator->velocity,
                       .heading = vec2_from_angle(excavator->heading + excavator->cab),
                       .is_home = lets_go && is_there};
}

int buckets_step(EntityTable *entities, const Flock *flock, SheepCredit *credits, bool rivals,
                 HeldSheep held[EXCAVATOR_MAX])
{
    /* All scoop before any lets go, so that no sheep is held twice in a tick. */
    for (int id = 0; id < entities->end; id++) {
        ExcavatorEntity *entity = &entities->excavators[id];
        if (entity->driver > DRIVER_PARKED && !bucket_is_loaded(entity->bucket.state)) {
            try_to_scoop(entities, entity, flock, rivals);
        }
    }
    int count = 0;
    for (int id = 0; id < entities->end; id++) {
        ExcavatorEntity *entity = &entities->excavators[id];
        if (bucket_is_loaded(entity->bucket.state)) {
            const int slot = find_load(&entity->bucket, flock);
            assert(slot >= 0);
            held[count] = carry(entities, entity, flock, slot);
            if (held[count++].is_home) {
                credits[flock->sheep.id[slot]] = (SheepCredit){(uint16_t)id, UINT16_MAX};
            }
        }
    }
    return count;
}
