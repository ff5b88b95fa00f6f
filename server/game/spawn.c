#include "game/spawn.h"

#include "base/random.h"

enum { REDRAWS = 30, SPIRAL_STEPS = 4000, SHEEP_SPIRAL_STEPS = 600 };

/* In tests of a wall; see WallSearch. The sheep may take the first at any time, and the second
 * in step with how many are placed, so that a hopeless layout is refused early. */
static const double spare_sheep_tests = 3e7, max_sheep_tests = 1e9;
static const int64_t max_excavator_tests = 2000000;

static const float golden_angle = 2.39996323F;

typedef struct SpawnArea {
    const Walls *walls;
    Vec2 parked[SCENARIO_MAX_PARKED];
    int parked_count;
    int64_t tests;
} SpawnArea;

static bool sheep_fits(SpawnArea *area, Vec2 point, Tribe tribe)
{
    /* A sheep may start on the very edge of the field, but not on the very line of a fence. */
    const float margin = 0.01F;
    Box field = map_field(area->walls->map);
    area->tests += area->parked_count / 4;
    for (int i = 0; i < area->parked_count; i++) {
        if (vec2_distance(point, area->parked[i]) < EXCAVATOR_HULL + margin) {
            return false;
        }
    }
    return box_contains(field, point) &&
           walls_have_room_counted(area->walls, box_clamp(box_grow(field, -2 * margin), point),
                                   margin, TRIBE_BIT(tribe), &area->tests);
}

static Vec2 layout_point(const ScenarioObject *object, int index, Random *random)
{
    if (object->starts) {
        return object->starts[index].position;
    }
    if (object->layout == LAYOUT_LINE) {
        double fraction = object->count > 1 ? (double)index / (object->count - 1) : 0;
        return (Vec2){(float)(object->from.x + fraction * ((double)object->to.x - object->from.x)),
                      (float)(object->from.y + fraction * ((double)object->to.y - object->from.y))};
    }
    float first = random_unit(random);
    float second = random_unit(random);
    if (object->layout == LAYOUT_BOX) {
        Vec2 span = vec2_sub(object->to, object->from);
        return vec2_add(object->from, (Vec2){first * span.x, second * span.y});
    }
    return vec2_mul_add(object->position, object->radius * sqrtf(first),
                        vec2_from_angle(2 * PI * second));
}

/* A free point of the layout; else about the nearest free point outside it. */
static bool find_sheep_position(SpawnArea *area, const ScenarioObject *object, int index,
                                Tribe tribe, Random *random, Vec2 *point)
{
    const Box field = map_field(area->walls->map);
    for (int draw = 0; draw < (object->layout == LAYOUT_LINE ? 1 : REDRAWS); draw++) {
        *point = box_clamp(field, layout_point(object, index, random));
        if (sheep_fits(area, *point, tribe)) {
            return true;
        }
    }
    const Vec2 centre = *point;
    float distance = 0.1F;
    for (int step = 0; step < SHEEP_SPIRAL_STEPS; step++) {
        *point = box_clamp(
            field, vec2_mul_add(centre, distance, vec2_from_angle(2 * PI * random_unit(random))));
        if (sheep_fits(area, *point, tribe)) {
            return true;
        }
        distance = min_float(distance * 1.05F, vec2_distance(field.low, field.high));
    }
    return false;
}

/* In double precision, so that 90 degrees is straight up. */
static Vec2 heading_vector(float degrees)
{
    double angle = (double)degrees * (M_PI / 180);
    return (Vec2){(float)(round(cos(angle) * 1e12) / 1e12),
                  (float)(round(sin(angle) * 1e12) / 1e12)};
}

bool spawn_sheep(Flock *flock, const Scenario *scenario, uint64_t seed, Error *error)
{
    const ScenarioObject *end = scenario->objects + scenario->object_count;
    const double tests_per_sheep = max_sheep_tests / max_int(flock->def.capacity, 1);
    SpawnArea area = {.walls = flock->def.walls};
    for (const ScenarioObject *object = scenario->objects; object < end; object++) {
        if (object->parked) {
            area.parked[area.parked_count++] = object->position;
        }
    }
    for (const ScenarioObject *object = scenario->objects; object < end; object++) {
        for (int index = 0; index < object->count; index++) {
            Random random = random_stream(seed, (uint64_t)flock->count);
            float degrees = isnan(object->heading) ? 360 * random_unit(&random) : object->heading;
            const SheepStart start =
                object->starts ? object->starts[index]
                               : (SheepStart){.velocity = {NAN, NAN}, .tribe = object->tribe};
            Vec2 point;
            if (!find_sheep_position(&area, object, index, (Tribe)start.tribe, &random, &point)) {
                return FAIL(error, "%s: the obstacles leave no room for [flock %s]", scenario->name,
                            object->name);
            }
            flock_add(flock, point, heading_vector(degrees), (Tribe)start.tribe);
            if (!isnan(start.velocity.x)) {
                flock_set_last_velocity(flock, start.velocity);
            }
            if ((double)area.tests > spare_sheep_tests + tests_per_sheep * flock->count) {
                return FAIL(error,
                            "%s: placing [flock %s] is over the limit of work, as too many "
                            "obstacles lie across it; move it to open ground, or use fewer sheep",
                            scenario->name, object->name);
            }
        }
    }
    flock_sort(flock);
    return true;
}

static bool is_on_field(const ExcavatorEntity *entity)
{
    return entity->driver != DRIVER_ABSENT && entity->spawn_point != SPAWN_WAITING;
}

static bool clear_of_excavators(const EntityTable *table, Vec2 point, float gap)
{
    for (int id = 0; id < table->end; id++) {
        const ExcavatorEntity *other = &table->excavators[id];
        if (is_on_field(other) &&
            vec2_distance(point, other->excavator.position) < 2 * EXCAVATOR_RADIUS + gap) {
            return false;
        }
    }
    return true;
}

/* An excavator that started on a solid sheep would throw it clear, faster than it can run. */
static bool clear_of_sheep(const Flock *flock, Vec2 point)
{
    if (!flock->def.kernel->models[flock->def.model]->is_solid) {
        return true;
    }
    GridSearch search = grid_search(&flock->grid, box_around(point, EXCAVATOR_RADIUS));
    for (int slot; (slot = grid_next(&search)) >= 0;) {
        if (vec2_distance(sheep_position(&flock->sheep, slot), point) < EXCAVATOR_RADIUS) {
            return false;
        }
    }
    return true;
}

/* Moves to the nearest free point, unless the excavator just fits already. False if there is none.
 */
static bool find_free_position(const EntityTable *table, const Flock *flock, Vec2 *position)
{
    const Walls *walls = flock->def.walls;
    const Vec2 centre = *position;
    int64_t tests = 0;
    const Box field = map_field(walls->map);
    const float gaps[] = {1.5F, 0};
    for (int i = 0; i < 2; i++) {
        for (int step = 0; step < SPIRAL_STEPS && tests < max_excavator_tests * (i + 1); step++) {
            /* An even spiral at first, and then faster, to get out of the largest obstacle. */
            float distance = sqrtf((float)step) * (1 + powf((float)step / 600, 3));
            Vec2 point =
                vec2_mul_add(centre, distance, vec2_from_angle((float)step * golden_angle));
            float gap = step == 0 ? 0 : gaps[i];
            if (box_contains(field, point) && clear_of_excavators(table, point, gap) &&
                (gap == 0 || clear_of_sheep(flock, point)) &&
                walls_have_room_counted(walls, point, EXCAVATOR_RADIUS + gap / 3, NO_TRIBES,
                                        &tests)) {
                *position = point;
                return true;
            }
        }
    }
    return false;
}

static Vec2 flock_centre(const Flock *flock, Tribe tribe, FlockCentres *centres)
{
    if (centres->is_known[tribe]) {
        return centres->of[tribe];
    }
    double x = 0;
    double y = 0;
    int count = 0;
    for (int slot = 0; slot < flock->count; slot++) {
        if (tribes_agree(tribe, (Tribe)flock->sheep.tribe[slot])) {
            x += flock->sheep.x[slot];
            y += flock->sheep.y[slot];
            count++;
        }
    }
    centres->is_known[tribe] = true;
    return centres->of[tribe] =
               count > 0 ? (Vec2){(float)(x / count), (float)(y / count)} : (Vec2){0, 0};
}

static Vec2 behind_flock(const Flock *flock, Tribe tribe, Vec2 centre)
{
    const float standoff = 12;
    const Map *map = flock->def.walls->map;
    const House *house = map_nearest_house(map, centre, tribe);
    Vec2 back = house ? vec2_unit(vec2_sub(centre, house->position)) : (Vec2){0, 0};
    back = vec2_dot(back, back) > 0 ? back : (Vec2){-1, 0};
    float edge = 0;
    for (int slot = 0; slot < flock->count; slot++) {
        if (tribes_agree(tribe, (Tribe)flock->sheep.tribe[slot])) {
            edge = max_float(edge,
                             vec2_dot(vec2_sub(sheep_position(&flock->sheep, slot), centre), back));
        }
    }
    Box field = map_field(map);
    return box_clamp(field, box_clamp(box_grow(field, -2 * EXCAVATOR_RADIUS),
                                      vec2_mul_add(centre, edge + standoff, back)));
}

static int free_spawn_point(const EntityTable *table, const Scenario *scenario, Tribe tribe)
{
    for (int spawn_point = 0; spawn_point < scenario->object_count; spawn_point++) {
        const ScenarioObject *object = &scenario->objects[spawn_point];
        bool is_free = object->kind == OBJECT_EXCAVATOR && !object->parked &&
                       tribes_agree(tribe, (Tribe)object->tribe);
        for (int id = 0; is_free && id < table->end; id++) {
            is_free = !is_on_field(&table->excavators[id]) ||
                      table->excavators[id].spawn_point != spawn_point;
        }
        if (is_free) {
            return spawn_point;
        }
    }
    return -1;
}

static const ExcavatorEntity *find_teammate(const EntityTable *table, Tribe tribe)
{
    for (int id = 0; id < table->end; id++) {
        const ExcavatorEntity *other = &table->excavators[id];
        if (is_on_field(other) && other->driver != DRIVER_PARKED &&
            tribes_agree(tribe, other->tribe)) {
            return other;
        }
    }
    return NULL;
}

bool spawn_excavator(EntityTable *table, int id, const Scenario *scenario, const Flock *flock,
                     FlockCentres *centres)
{
    ExcavatorEntity *entity = &table->excavators[id];
    Excavator *excavator = &entity->excavator;
    entity->spawn_point = SPAWN_WAITING;
    *excavator = (Excavator){0};

    const int spawn_point = free_spawn_point(table, scenario, entity->tribe);
    bool has_room;
    if (spawn_point >= 0) {
        const ScenarioObject *object = &scenario->objects[spawn_point];
        excavator->position = object->position;
        has_room = find_free_position(table, flock, &excavator->position);
        excavator->heading = wrap_angle(radians(object->heading));
        entity->tribe = object->tribe != TRIBE_NONE ? (Tribe)object->tribe : entity->tribe;
    } else {
        const ExcavatorEntity *mate = find_teammate(table, entity->tribe);
        Vec2 centre = flock_centre(flock, entity->tribe, centres);
        excavator->position =
            mate ? mate->excavator.position : behind_flock(flock, entity->tribe, centre);
        has_room = find_free_position(table, flock, &excavator->position);
        excavator->heading = vec2_angle(vec2_sub(centre, excavator->position));
    }
    entity->spawn_point = spawn_point;
    return has_room;
}
