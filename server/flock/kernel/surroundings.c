#include "flock/kernel/surroundings.h"

#include "flock/contact.h"

static Vecs sense_excavators(Block *sheep)
{
    const Herders *herders = &sheep->step->herders;
    const float radius = sheep->step->rules->fear.radius;
    const Box in_sight = box_grow(sheep->box, radius);
    const Box in_touch = box_grow(sheep->box, EXCAVATOR_HULL + CONTACT_RANGE + CONTACT_NUDGE);
    Vecs fear = {0};
    for (int near = 0; near < sheep->near_excavators.count; near++) {
        const int i = sheep->near_excavators.indices[near];
        if (box_contains(in_sight, herders->excavators[i].position)) {
            Vecs away = minus(sheep->position, all_vecs(herders->excavators[i].position));
            Mask feared = less(dot(away, away), all(radius * radius));
            if (sheep->step->wraps) { /* only its nearest image */
                feared &= is_zero(minus(away, nearest_image(away, sheep->step->walls->map->size)));
            }
            fear = plus_where(feared, fear, unit(away));
        }
        if (box_contains(in_touch, herders->centres[i])) {
            Floats distance = length(minus(sheep->position, all_vecs(herders->centres[i])));
            sheep->clearance = smaller(sheep->clearance, distance - EXCAVATOR_HULL);
        }
    }
    return fear;
}

LANES_INLINE Mask is_of(const Block *sheep, TribeSet tribes)
{
    Mask member = {0};
    for (int tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        if (tribes & TRIBE_BIT(tribe)) {
            member |= ints_equal(sheep->tribe, all_ints(tribe));
        }
    }
    return member;
}

static Vecs sense_goal(const Block *sheep)
{
    const Step *step = sheep->step;
    const Map *map = step->walls->map;
    const float radius = step->rules->goal.radius;
    const Box in_sight = box_grow(sheep->box, radius);
    const bool pointers = step->rules->follow == FOLLOW_POINTER;
    Floats min2 = all(radius * radius);
    Vecs nearest = {0};
    bool any = false;
    for (int i = 0; i < (pointers ? step->herders.pointer_count : map->house_count); i++) {
        Vec2 goal = pointers ? step->herders.pointers[i] : map->houses[i].position;
        if (!box_contains(in_sight, goal) && !step->wraps) {
            continue;
        }
        Vecs offset = minus(all_vecs(goal), sheep->position);
        if (step->wraps) {
            offset =
                nearest_image(minus(all_vecs(map_wrap(map, goal)), sheep->position), map->size);
        }
        Mask nearer = less(dot(offset, offset), min2);
        if (!pointers && map->houses[i].tribe != TRIBE_NONE) {
            nearer &= is_of(sheep, TRIBE_BIT(map->houses[i].tribe));
        }
        min2 = pick(nearer, dot(offset, offset), min2);
        nearest = pick_vecs(nearer, offset, nearest);
        any = true;
    }
    return any ? unit(nearest) : nearest;
}

/* From the nearest point of the wall's centre line, worked out as wall_distance does. */
LANES_INLINE Vecs offset_from(const Wall *wall, Vecs position)
{
    const Vecs direction = all_vecs(wall->direction);
    Vecs offset = minus(position, all_vecs(wall->start));
    Floats along = dot(offset, direction);
    return rotate((Vecs){along - clamp(along, 0, wall->length), cross(direction, offset)},
                  direction);
}

LANES_INLINE void add_solid(const Block *sheep, Floats distance, Vecs away, Surroundings *around)
{
    const float radius = sheep->step->rules->avoid.radius;
    Mask in_range = less(distance, all(radius));
    Mask pressing = less(dot(sheep->heading, away), all(-0.7F)) | less(distance, all(radius / 3));
    around->avoid = plus_where(in_range, around->avoid, away);
    around->dodge = plus_where(in_range & pressing, around->dodge, away);
    around->dodge_count = count_where(in_range & pressing, around->dodge_count);
    around->wall_distance = smaller(around->wall_distance, distance);
}

static float wall_reach(const Step *step)
{
    return max_float(step->rules->avoid.radius, CONTACT_RANGE + CONTACT_NUDGE);
}

static void survey_walls(const Step *step, Box box, NearWalls *near)
{
    WallSearch search = walls_search(step->walls, box_grow(box, wall_reach(step)));
    near->count = 0;
    for (const Wall *wall; near->count <= NEAR_WALLS && (wall = walls_next(&search));
         near->count++) {
        if (near->count < NEAR_WALLS) {
            const Box bounds = walls_found_box(&search);
            near->low_x[near->count] = bounds.low.x;
            near->high_x[near->count] = bounds.high.x;
            near->walls[near->count] = wall;
        }
    }
}

static void survey_excavators(const Step *step, Box box, NearExcavators *near)
{
    const Herders *herders = &step->herders;
    const float bucket_reach = 2 * EXCAVATOR_RADIUS + 1;
    const Box in_sight = box_grow(box, step->rules->fear.radius * NEAR_FEAR_RADII + bucket_reach);
    near->count = 0;
    for (int i = 0; i < herders->count; i++) {
        if (box_contains(in_sight, herders->excavators[i].position) ||
            box_contains(in_sight, herders->centres[i])) {
            near->indices[near->count++] = (int16_t)i;
        }
    }
}

void surroundings_survey(Block *block, Box box)
{
    survey_walls(block->step, box, &block->near_walls);
    survey_excavators(block->step, box, &block->near_excavators);
}

/* One block's walls, in the tree's order: from NearWalls if all fitted, else from the tree. */
typedef struct WallSource {
    const NearWalls *near;
    uint64_t listed; /* a bit for each surveyed wall that is still to come */
    WallSearch *search;
} WallSource;

/* `search` is filled only if it is needed. */
LANES_INLINE WallSource open_walls(const Block *sheep, WallSearch *search)
{
    const NearWalls *near = &sheep->near_walls;
    const Box box = box_grow(sheep->box, wall_reach(sheep->step));
    if (near->count > NEAR_WALLS) {
        *search = walls_search(sheep->step->walls, box);
        return (WallSource){.search = search};
    }
    WallSource source = {.near = near};
    for (int i = 0; i < near->count; i += LANES) {
        Mask overlaps = less(load(near->low_x + i), all(box.high.x)) &
                        less(all(box.low.x), load(near->high_x + i));
        source.listed |= (uint64_t)mask_bits(overlaps) << i;
    }
    source.listed &= near->count < NEAR_WALLS ? (UINT64_C(1) << near->count) - 1 : UINT64_MAX;
    return source;
}

LANES_INLINE const Wall *next_wall(WallSource *source)
{
    if (source->search) {
        return walls_next(source->search);
    }
    const Wall *wall = source->listed ? source->near->walls[__builtin_ctzll(source->listed)] : NULL;
    source->listed &= source->listed - 1;
    return wall;
}

static void sense_walls(Block *sheep, Surroundings *around)
{
    WallSearch search;
    WallSource source = open_walls(sheep, &search);
    for (const Wall *wall = next_wall(&source); wall;) {
        const Wall *first = wall;
        Vecs offset = offset_from(first, sheep->position);
        while ((wall = next_wall(&source)) && wall->solid == first->solid) {
            Vecs other = offset_from(wall, sheep->position);
            offset = pick_vecs(less(dot(other, other), dot(offset, offset)), other, offset);
        }
        Floats distance = length(offset) - first->radius;
        sheep->clearance = smaller(sheep->clearance, distance);
        if (first->admits) {
            distance = pick(is_of(sheep, first->admits), all(INFINITY), distance);
        }
        add_solid(sheep, distance, unit(offset), around);
    }
}

void surroundings_sense(Block *sheep, Surroundings *around)
{
    sheep->clearance = all(INFINITY);
    around->fear = sense_excavators(sheep);
    around->goal = sense_goal(sheep);
    around->avoid = around->dodge = (Vecs){0};
    around->dodge_count = all_ints(0);
    around->wall_distance = all(sheep->step->rules->avoid.radius);
    sense_walls(sheep, around);
}
