#include "scenario/reach.h"

#include "base/memory.h"
#include "flock/contact.h"
#include "scenario/regions.h"
#include "world/excavator.h"

enum { SAMPLES = 32, MAX_STEPS = 100000000 };

/* The regions of those sample points of an object at which a body has room. */
typedef struct Footing {
    RegionId regions[SAMPLES];
    int count;
} Footing;

/* The map as the sheep of one tribe find it, or as drivers do. */
typedef struct Survey {
    const Scenario *scenario;
    const Walls *walls;
    float radius;
    TribeSet who;
    Footing *footings; /* by object */
} Survey;

/* Over a flock, outwards from a spawn point, or round a house: inside it for sheep, and beside it
 * for drivers. */
static Vec2 sample_point(const Survey *self, const ScenarioObject *object, int index)
{
    if (object->kind == OBJECT_FLOCK) {
        return scenario_flock_point(object, index, SAMPLES);
    }
    const float rim =
        self->who == NO_TRIBES ? object->radius + self->radius + 0.1F : 0.99F * object->radius;
    const float golden_angle = 2.39996F;
    return vec2_mul_add(object->position, object->kind == OBJECT_HOUSE ? rim : 0.1F * (float)index,
                        vec2_from_angle(golden_angle * (float)index));
}

static bool takes_part(const ScenarioObject *object)
{
    return object->kind == OBJECT_HOUSE || object->count > 0 ||
           (object->kind == OBJECT_EXCAVATOR && !object->parked);
}

static bool find_footings(const Survey *self)
{
    Regions regions;
    bool ok = regions_init(&regions, self->walls, self->radius, self->who);
    const Box inland = box_grow(map_field(self->walls->map), -1.01F * self->radius);
    int64_t steps = 0;
    for (int i = 0; ok && i < self->scenario->object_count; i++) {
        const ScenarioObject *object = &self->scenario->objects[i];
        Footing *footing = &self->footings[i];
        const int wanted = object->kind == OBJECT_EXCAVATOR ? 1 : SAMPLES;
        footing->count = 0;
        for (int j = 0; takes_part(object) && j < SAMPLES && footing->count < wanted; j++) {
            const Vec2 point = box_clamp(inland, sample_point(self, object, j));
            if (walls_have_room_counted(self->walls, point, self->radius, self->who, &steps)) {
                footing->regions[footing->count++] = regions_at(&regions, point);
                steps += regions.join_count;
            }
        }
        ok = steps < MAX_STEPS;
    }
    regions_free(&regions);
    return ok;
}

/* Whether there are such houses or flocks for that tribe, and none is in the region. */
static bool is_parted(const Survey *self, RegionId region, ObjectKind kind, Tribe tribe)
{
    bool has_any = false;
    for (int i = 0; i < self->scenario->object_count; i++) {
        const ScenarioObject *object = &self->scenario->objects[i];
        const bool is_wanted =
            object->kind == kind &&
            (self->who == NO_TRIBES ? tribes_agree((Tribe)object->tribe, tribe)
                                    : object->tribe == TRIBE_NONE || object->tribe == (int)tribe);
        for (int j = 0; is_wanted && j < self->footings[i].count; j++) {
            has_any = true;
            if (self->footings[i].regions[j] == region) {
                return false;
            }
        }
    }
    return has_any;
}

static int count_parted_from_house(const Survey *self, int index)
{
    const Footing *footing = &self->footings[index];
    const Tribe tribe = (Tribe)self->scenario->objects[index].tribe;
    int count = 0;
    bool is_out = false;
    for (int i = 0; i < footing->count; i++) {
        if (i == 0 || footing->regions[i] != footing->regions[i - 1]) {
            is_out = is_parted(self, footing->regions[i], OBJECT_HOUSE, tribe);
        }
        count += is_out;
    }
    return count;
}

static bool survey_sheep(Survey *self, Tribe tribe, Reach *reaches)
{
    self->radius = CONTACT_RADIUS;
    self->who = TRIBE_BIT(tribe);
    bool is_surveyed = false;
    for (int i = 0; i < self->scenario->object_count; i++) {
        const ScenarioObject *flock = &self->scenario->objects[i];
        if (flock->count > 0 && flock->tribe == (int)tribe) {
            if (!is_surveyed && !(is_surveyed = find_footings(self))) {
                return false;
            }
            const int parted = count_parted_from_house(self, i);
            reaches[i].are_sheep_shut_out = parted > 0;
            reaches[i].can_some_get_home = parted < self->footings[i].count;
        }
    }
    return true;
}

static bool survey_drivers(Survey *self, Reach *reaches)
{
    self->radius = EXCAVATOR_RADIUS;
    self->who = NO_TRIBES;
    if (!find_footings(self)) {
        return false;
    }
    const Scenario *scenario = self->scenario;
    ObjectKind start = OBJECT_FLOCK;
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        start = object->kind == OBJECT_EXCAVATOR && !object->parked ? OBJECT_EXCAVATOR : start;
    }
    for (int i = 0; i < scenario->object_count; i++) {
        const Footing *footing = &self->footings[i];
        if (scenario->objects[i].kind == start && footing->count > 0) {
            reaches[i].is_driver_shut_out = count_parted_from_house(self, i) == footing->count;
            reaches[i].is_driver_far_from_sheep =
                start == OBJECT_EXCAVATOR && is_parted(self, footing->regions[0], OBJECT_FLOCK,
                                                       (Tribe)scenario->objects[i].tribe);
        }
    }
    return true;
}

bool reach_find(const Scenario *scenario, Reach *reaches)
{
    Map map = scenario_map(scenario);
    for (int i = 0; i < scenario->object_count; i++) {
        if (scenario->objects[i].parked) {
            map_add_circle(&map, scenario->objects[i].position, EXCAVATOR_HULL);
        }
    }
    Walls *walls = walls_create(&map);
    Survey survey = {scenario, walls, .footings = NEW(Footing, scenario->object_count)};
    bool ok = survey_drivers(&survey, reaches);
    /* Where the edges wrap, sheep have ways that the regions do not know. */
    for (Tribe tribe = TRIBE_NONE; ok && !map.wraps && tribe < TRIBE_COUNT; tribe++) {
        ok = survey_sheep(&survey, tribe, reaches);
    }
    free(survey.footings);
    walls_destroy(walls);
    map_free(&map);
    return ok;
}
