#include "game/scoring.h"

#include <stdlib.h>

enum { VOTE_TICKS = 15 };

static const float min_speed = 0.3F;
static const float max_range = 40;
static const float votes_per_speed = 50;

/* Fright spreads, so an excavator moves sheep well beyond the fear radius. */
static const float range_in_fear_radii = 2;

static void vote(SheepCredit *credit, int excavator_id, int weight)
{
    int lead = credit->lead + (credit->excavator_id == excavator_id ? weight : -weight);
    if (lead <= 0) {
        credit->excavator_id = (uint16_t)excavator_id;
    }
    credit->lead = (uint16_t)clamp_int(abs(lead), 1, UINT16_MAX);
}

/* How hard an excavator at `centre` is moving this sheep homewards, in m/s; 0 if it is not. */
static float pressure(const Flock *flock, int slot, Vec2 centre, float range)
{
    const Vec2 position = sheep_position(&flock->sheep, slot);
    const Vec2 velocity = sheep_velocity(&flock->sheep, slot);
    const float closeness = 1 - vec2_distance(position, centre) / range;
    const float fleeing = vec2_dot(velocity, vec2_unit(vec2_sub(position, centre)));
    if (closeness <= 0 || fleeing < min_speed) {
        return 0;
    }
    const Way way = routes_way(flock->def.routes, (Tribe)flock->sheep.tribe[slot], position);
    return closeness * closeness * clamp_float(vec2_dot(velocity, way.direction), 0, fleeing);
}

static void observe_excavator(SheepCredit *credits, int id, Vec2 centre, Tribe team,
                              const Flock *flock)
{
    const float range = min_float(range_in_fear_radii * flock->def.rules.fear.radius, max_range);
    GridSearch search = grid_search(&flock->grid, box_around(centre, range));
    for (int slot; range > 0 && (slot = grid_next(&search)) >= 0;) {
        if (tribes_agree(team, (Tribe)flock->sheep.tribe[slot])) {
            const int weight = (int)ceilf(votes_per_speed * pressure(flock, slot, centre, range));
            if (weight > 0) {
                vote(&credits[flock->sheep.id[slot]], id, weight);
            }
        }
    }
}

void scoring_observe(SheepCredit *credits, const EntityTable *entities, const Flock *flock,
                     bool rivals)
{
    for (int id = (int)(flock->tick % VOTE_TICKS); flock->def.routes && id < entities->end;
         id += VOTE_TICKS) {
        const ExcavatorEntity *entity = &entities->excavators[id];
        if (entity->driver > DRIVER_PARKED) {
            observe_excavator(credits, id, entity->excavator.position,
                              rivals ? entity->tribe : TRIBE_NONE, flock);
        }
    }
}

void scoring_award(const SheepCredit *credits, EntityTable *entities, const Flock *flock)
{
    for (int i = 0; i < flock->arrivals; i++) {
        SheepCredit credit = credits[flock->sheep.id[flock->count + i]];
        entities->excavators[credit.excavator_id].score += credit.lead > 0;
    }
}

void scoring_forget(SheepCredit *credits, int sheep_count, int excavator_id)
{
    for (int id = 0; id < sheep_count; id++) {
        if (credits[id].excavator_id == excavator_id) {
            credits[id] = (SheepCredit){0};
        }
    }
}
