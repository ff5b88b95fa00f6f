#include "scenario/reach.h"

#include "base/memory.h"
#include "flock/contact.h"
#include "scenario/regions.h"
#include "world/excavator.h"

enum { SAMPLES = 32, MAX_STEPS = 100000000 };

/* The region of each sample point of an object at which the body has room. */
typedef struct Samples {
    RegionId regions[SAMPLES];
    int count;
} Samples;

/* For one kind of body: the sheep of a tribe, or drivers. */
typedef struct RouteCheck {
    const Scenario *scenario;
    const Walls *walls;
    TribeSet tribes;  /* whose sheep and houses count */
    Samples *samples; /* by object */
} RouteCheck;

/* Over a flock, outwards from a spawn point, or round a house: inside it for sheep, and beside it
 * for drivers. */
static Vec2 sample_point(const ScenarioObject *object, int index, bool is_driver)
{
    if (object->kind == OBJECT_FLOCK) {
        return scenario_flock_point(object, index, SAMPLES);
    }
    const float rim = is_driver ? object->radius + EXCAVATOR_RADIUS + 0.1F : 0.99F * object->radius;
    const float golden_angle = 2.39996F;
    return vec2_mul_add(object->position, object->kind == OBJECT_HOUSE ? rim : 0.1F * (float)index,
                        vec2_from_angle(golden_angle * (float)index));
}

static bool is_sampled(const ScenarioObject *object, int index, TribeSet tribes)
{
    const int tribe =
        object->starts ? object->starts[index * object->count / SAMPLES].tribe : object->tribe;
    if (object->kind == OBJECT_EXCAVATOR) {
        return !object->parked;
    }
    return object->kind == OBJECT_HOUSE ? tribe == TRIBE_NONE || tribes & TRIBE_BIT(tribe)
                                        : object->count > 0 && tribes & TRIBE_BIT(tribe);
}

static bool take_samples(const RouteCheck *self, bool is_driver)
{
    const float radius = is_driver ? EXCAVATOR_RADIUS : CONTACT_RADIUS;
    const TribeSet who = is_driver ? NO_TRIBES : self->tribes;
    const Box inland = box_grow(map_field(self->walls->map), -1.01F * radius);
    Regions regions;
    bool ok = regions_init(&regions, self->walls, radius, who);
    int64_t steps = 0;
    for (int i = 0; ok && i < self->scenario->object_count; i++) {
        const ScenarioObject *object = &self->scenario->objects[i];
        Samples *samples = &self->samples[i];
        const int wanted = object->kind == OBJECT_EXCAVATOR ? 1 : SAMPLES;
        samples->count = 0;
        for (int j = 0; j < SAMPLES && samples->count < wanted; j++) {
            const Vec2 point = box_clamp(inland, sample_point(object, j, is_driver));
            if (is_sampled(object, j, self->tribes) &&
                walls_have_room_counted(self->walls, point, radius, who, &steps)) {
                samples->regions[samples->count++] = regions_at(&regions, point);
                steps += regions.join_count;
            }
        }
        ok = steps < MAX_STEPS;
    }
    regions_free(&regions);
    return ok;
}

/* Whether there are such houses or flocks for that tribe, and none is in the region. */
static bool is_cut_off(const RouteCheck *self, RegionId region, ObjectKind kind, Tribe tribe)
{
    bool has_any = false;
    for (int i = 0; i < self->scenario->object_count; i++) {
        const ScenarioObject *object = &self->scenario->objects[i];
        const bool is_wanted = object->kind == kind && tribes_agree((Tribe)object->tribe, tribe);
        for (int j = 0; is_wanted && j < self->samples[i].count; j++) {
            has_any = true;
            if (self->samples[i].regions[j] == region) {
                return false;
            }
        }
    }
    return has_any;
}

static int count_cut_off(const RouteCheck *self, const Samples *from, Tribe tribe)
{
    int count = 0;
    bool is_out = false;
    for (int i = 0; i < from->count; i++) {
        if (i == 0 || from->regions[i] != from->regions[i - 1]) {
            is_out = is_cut_off(self, from->regions[i], OBJECT_HOUSE, tribe);
        }
        count += is_out;
    }
    return count;
}

static bool check_sheep(RouteCheck self, Tribe tribe, Reach *reaches)
{
    self.tribes &= TRIBE_BIT(tribe);
    const bool ok = !self.tribes || take_samples(&self, false);
    for (int i = 0; ok && self.tribes && i < self.scenario->object_count; i++) {
        if (self.scenario->objects[i].kind == OBJECT_FLOCK) {
            const int count = count_cut_off(&self, &self.samples[i], tribe);
            reaches[i].are_sheep_shut_out |= count > 0;
            reaches[i].can_some_get_home |= count < self.samples[i].count;
        }
    }
    return ok;
}

static bool check_drivers(const RouteCheck *self, ObjectKind start, Reach *reaches)
{
    const bool ok = take_samples(self, true);
    for (int i = 0; ok && i < self->scenario->object_count; i++) {
        const Samples *from = &self->samples[i];
        const Tribe tribe = (Tribe)self->scenario->objects[i].tribe;
        if (self->scenario->objects[i].kind == start && from->count > 0) {
            reaches[i].is_driver_shut_out = count_cut_off(self, from, tribe) == from->count;
            reaches[i].is_driver_far_from_sheep =
                start == OBJECT_EXCAVATOR &&
                is_cut_off(self, from->regions[0], OBJECT_FLOCK, tribe);
        }
    }
    return ok;
}

bool reach_find(const Scenario *scenario, Reach *reaches)
{
    Map map = scenario_map(scenario);
    ObjectKind start = OBJECT_FLOCK;
    for (int i = 0; i < scenario->object_count; i++) {
        if (scenario->objects[i].parked) {
            map_add_circle(&map, scenario->objects[i].position, EXCAVATOR_HULL);
        } else if (scenario->objects[i].kind == OBJECT_EXCAVATOR) {
            start = OBJECT_EXCAVATOR;
        }
    }
    Walls *walls = walls_create(&map);
    const RouteCheck self = {scenario, walls, map_tribes(&map),
                             NEW(Samples, scenario->object_count)};
    bool ok = check_drivers(&self, start, reaches);
    /* Where the edges wrap, sheep have ways that the regions do not know. */
    for (Tribe tribe = TRIBE_NONE; ok && !map.wraps && tribe < TRIBE_COUNT; tribe++) {
        ok = check_sheep(self, tribe, reaches);
    }
    free(self.samples);
    walls_destroy(walls);
    map_free(&map);
    return ok;
}
