#include "editor/edit.h"

#include <string.h>

#include "base/memory.h"
#include "world/crew.h"

static const float grid = 0.5F;
static const float flock_spread = 1.5F; /* a flock's radius over the root of its count */

static float on_grid(float metres)
{
    return grid * roundf(metres / grid) + 0.0F; /* never -0 */
}

static Box field_of(const Scenario *farm)
{
    return (Box){vec2_scale(farm->size, -0.5F), vec2_scale(farm->size, 0.5F)};
}

static Vec2 place(const Scenario *farm, Vec2 at, float margin)
{
    return box_clamp(box_grow(field_of(farm), -margin), (Vec2){on_grid(at.x), on_grid(at.y)});
}

Vec2 *edit_point(ScenarioObject *object, int index)
{
    if (edit_is_round(object)) {
        return index == 0 ? &object->position : NULL;
    }
    if (object->kind == OBJECT_FLOCK) {
        return index == 0 ? &object->from : index == 1 ? &object->to : NULL;
    }
    return index < object->points.count ? &object->points.items[index] : NULL;
}

static Box bounds_of(ScenarioObject *object)
{
    Box box = box_around(*edit_point(object, 0), edit_is_round(object) ? object->radius : 0);
    for (int i = 1; edit_point(object, i); i++) {
        box = box_union(box, box_around(*edit_point(object, i), 0));
    }
    return box;
}

typedef struct LinePoint {
    Vec2 at;
    float along; /* metres from the line's start */
} LinePoint;

static LinePoint nearest_on(const Vec2 *line, int count, Vec2 point)
{
    LinePoint nearest = {line[0], 0};
    float along = 0;
    for (int i = 1; i < count; i++) {
        const float length = vec2_distance(line[i - 1], line[i]);
        const Vec2 way = vec2_unit(vec2_sub(line[i], line[i - 1]));
        const float part = clamp_float(vec2_dot(vec2_sub(point, line[i - 1]), way), 0, length);
        const Vec2 at = vec2_mul_add(line[i - 1], part, way);
        if (vec2_distance(at, point) < vec2_distance(nearest.at, point)) {
            nearest = (LinePoint){at, along + part};
        }
        along += length;
    }
    return nearest;
}

static float distance_to(ScenarioObject *object, Vec2 at)
{
    const Points line = object->points;
    if (edit_is_round(object)) {
        return max_float(vec2_distance(at, object->position) - object->radius, 0);
    }
    return vec2_distance(at, edit_is_fence(object) ? nearest_on(line.items, line.count, at).at
                                                   : box_clamp(bounds_of(object), at));
}

int edit_pick(const Scenario *farm, Vec2 at, float reach, bool wants_fence)
{
    int picked = -1;
    float least = INFINITY;
    for (int i = 0; i < farm->object_count; i++) {
        ScenarioObject *object = &farm->objects[i];
        const Box box = bounds_of(object);
        const float distance = distance_to(object, at);
        const float bulk = edit_is_fence(object) ? 0 : vec2_distance(box.low, box.high);
        const float cost = distance + min_float(bulk / 8, reach / 2) + bulk / 1000;
        if (distance <= reach && cost < least && (!wants_fence || edit_is_fence(object))) {
            picked = i;
            least = cost;
        }
    }
    return picked;
}

Vec2 edit_snap(const Scenario *farm, Vec2 at, float reach, int except)
{
    const Vec2 half = field_of(farm).high;
    const int fence = edit_pick(farm, at, reach, true);
    if (fence >= 0 && fence != except) {
        const Points line = farm->objects[fence].points;
        const Vec2 ends[] = {line.items[0], line.items[line.count - 1]};
        const Vec2 end = ends[vec2_distance(at, ends[1]) < vec2_distance(at, ends[0])];
        return vec2_distance(at, end) < reach ? end : nearest_on(line.items, line.count, at).at;
    }
    return (Vec2){fabsf(at.x) > half.x - reach ? copysignf(half.x, at.x) : at.x,
                  fabsf(at.y) > half.y - reach ? copysignf(half.y, at.y) : at.y};
}

/* In versus, the team that has fewer of that kind. */
static Tribe next_tribe(const Scenario *farm, ObjectKind kind)
{
    int counts[TRIBE_COUNT] = {0};
    for (int i = 0; i < farm->object_count; i++) {
        counts[farm->objects[i].tribe] += farm->objects[i].kind == kind;
    }
    const Tribe fewer = counts[TRIBE_BLUE] < counts[TRIBE_RED] ? TRIBE_BLUE : TRIBE_RED;
    return farm->mode == MODE_VERSUS && kind != OBJECT_OBSTACLE ? fewer : TRIBE_NONE;
}

/* All but obstacles need a name, and get a number. */
static ScenarioObject *add_object(Scenario *farm, ScenarioObject object)
{
    long last = 0;
    for (int i = 0; i < farm->object_count; i++) {
        const long number = strtol(farm->objects[i].name, NULL, 10);
        last = number > last && number < INT32_MAX ? number : last;
    }
    if (object.kind != OBJECT_OBSTACLE) {
        snprintf(object.name, sizeof object.name, "%ld", last + 1);
    }
    object.tribe = (int)next_tribe(farm, object.kind);
    RESERVE(farm->objects, (int){farm->object_count}, farm->object_count + 1);
    farm->objects[farm->object_count] = object;
    return &farm->objects[farm->object_count++];
}

/* After a change: a door or a driver faces the sheep, and the crew suits their number. */
static void follow_flock(Scenario *farm, const ScenarioObject *changed)
{
    for (ScenarioObject *it = farm->objects; it < farm->objects + farm->object_count; it++) {
        if ((it->kind == OBJECT_HOUSE || it->kind == OBJECT_EXCAVATOR) && !it->parked &&
            (it == changed || changed->kind == OBJECT_FLOCK)) {
            it->heading = NAN;
        }
    }
    if (changed->kind == OBJECT_FLOCK && farm->listing.group == GROUP_FARM) {
        farm->listing.crew = crew_for_flock(1, 0, scenario_sheep_count(farm));
    }
}

/* Keeps the whole of a round object in the field. */
static void set_disc(const Scenario *farm, ScenarioObject *object, Vec2 at, float radius)
{
    object->radius = min_float(radius, min_float(farm->size.x, farm->size.y) / 2);
    object->position = place(farm, at, object->radius);
}

void edit_add_piece(Scenario *farm, Piece piece, Vec2 at, float radius)
{
    static const ScenarioObject pieces[] = {
        [PIECE_POND] = {OBJECT_OBSTACLE, .obstacle_kind = OBSTACLE_POND, .radius = 7},
        [PIECE_ROCK] = {OBJECT_OBSTACLE, .obstacle_kind = OBSTACLE_ROCK, .radius = 2.5F},
        [PIECE_FLOCK] = {OBJECT_FLOCK, .layout = LAYOUT_DISC, .heading = NAN, .tick = -1,
                         .radius = 7.5F},
        [PIECE_HOUSE] = {OBJECT_HOUSE, .radius = 4},
        [PIECE_START] = {.kind = OBJECT_EXCAVATOR},
    };
    ScenarioObject *object = add_object(farm, pieces[piece]);
    object->position = at;
    edit_resize(farm, farm->object_count - 1, 0,
                vec2_add(at, (Vec2){radius > 0 ? radius : object->radius, 0}));
}

static void append(const Scenario *farm, Points *line, Vec2 point)
{
    point = place(farm, point, 0);
    if (line->count == 0 || vec2_distance(point, line->items[line->count - 1]) > 0) {
        RESERVE(line->items, (int){line->count}, line->count + 1);
        line->items[line->count++] = point;
    }
}

/* Takes over the points. A fence of no length is left out. */
static void add_line(Scenario *farm, Points line)
{
    if (line.count < 2) {
        free(line.items);
    } else {
        add_object(farm, (ScenarioObject){OBJECT_OBSTACLE, .obstacle_kind = OBSTACLE_FENCE,
                                          .shape = SHAPE_FENCE, .points = line});
    }
}

/* Douglas-Peucker, by splitting the first leg until it fits. */
void edit_add_fence(Scenario *farm, const Vec2 *stroke, int count, float tolerance)
{
    Points line = {0};
    append(farm, &line, stroke[0]);
    for (int first = 0, last = count - 1; first < last;) {
        const Vec2 leg[] = {stroke[first], stroke[last]};
        int worst = last;
        float most = tolerance;
        for (int i = first + 1; i < last; i++) {
            const float distance = vec2_distance(stroke[i], nearest_on(leg, 2, stroke[i]).at);
            worst = distance > most ? i : worst;
            most = max_float(most, distance);
        }
        if (worst == last) {
            append(farm, &line, stroke[last]);
            first = last;
            worst = count - 1;
        }
        last = worst;
    }
    add_line(farm, line);
}

/* The part of a line between two distances along it. */
static Points part_of(const Scenario *farm, Points line, float from, float to)
{
    Points part = {0};
    for (const Vec2 *it = line.items; it + 1 < line.items + line.count; it++) {
        const float length = vec2_distance(it[0], it[1]);
        if (from < length && to > 0 && length > 0) {
            append(farm, &part, vec2_lerp(it[0], it[1], max_float(from / length, 0)));
            append(farm, &part, vec2_lerp(it[0], it[1], min_float(to / length, 1)));
        }
        from -= length;
        to -= length;
    }
    return part;
}

void edit_cut_gate(Scenario *farm, int fence, Vec2 from, Vec2 to)
{
    const Points line = farm->objects[fence].points;
    const float a = nearest_on(line.items, line.count, from).along;
    const float b = nearest_on(line.items, line.count, to).along;
    const float half = fabsf(a - b) < 1 ? EDIT_GATE_WIDTH / 2.0F : fabsf(a - b) / 2;
    add_line(farm, part_of(farm, line, 0, (a + b) / 2 - half));
    add_line(farm, part_of(farm, line, (a + b) / 2 + half, INFINITY));
    edit_delete(farm, fence);
}

void edit_move(Scenario *farm, int object, Vec2 to)
{
    ScenarioObject *it = &farm->objects[object];
    const Box field = field_of(farm);
    const Box bounds = bounds_of(it);
    const Box room = {vec2_sub(field.low, bounds.low), vec2_sub(field.high, bounds.high)};
    const Vec2 offset = box_clamp(box_union(room, (Box){0}), vec2_sub(to, *edit_point(it, 0)));
    for (int i = 0; edit_point(it, i); i++) {
        const Vec2 at = vec2_add(*edit_point(it, i), (Vec2){on_grid(offset.x), on_grid(offset.y)});
        *edit_point(it, i) = box_clamp(field, at);
    }
    if (edit_is_round(it)) {
        set_disc(farm, it, it->position, it->radius);
    }
    follow_flock(farm, it);
}

void edit_resize(Scenario *farm, int object, int point, Vec2 to)
{
    ScenarioObject *it = &farm->objects[object];
    if (edit_is_round(it)) {
        const float radius = max_float(on_grid(vec2_distance(to, it->position)), 1.5F);
        set_disc(farm, it, it->position, it->kind == OBJECT_EXCAVATOR ? 0 : radius);
    } else {
        *edit_point(it, point) = place(farm, to, 0);
    }
    if (edit_is_round(it) && it->kind == OBJECT_FLOCK) {
        it->count = max_int((int)lrintf(powf(it->radius / flock_spread, 2)), 1);
    }
    follow_flock(farm, it);
}

bool edit_delete(Scenario *farm, int object)
{
    const ScenarioObject gone = farm->objects[object];
    int flocks = 0;
    for (int i = 0; i < farm->object_count; i++) {
        flocks += i != object && farm->objects[i].kind == OBJECT_FLOCK;
    }
    if (flocks > 0) {
        free(gone.points.items);
        memmove(&farm->objects[object], &farm->objects[object + 1],
                (size_t)(--farm->object_count - object) * sizeof gone);
        follow_flock(farm, &gone);
    }
    return flocks > 0;
}

void edit_set_size(Scenario *farm, Vec2 size)
{
    const Vec2 growth = {size.x / farm->size.x, size.y / farm->size.y};
    farm->size = size;
    for (ScenarioObject *it = farm->objects; it < farm->objects + farm->object_count; it++) {
        for (int i = 0; edit_point(it, i); i++) {
            Vec2 *point = edit_point(it, i);
            *point = place(farm, (Vec2){point->x * growth.x, point->y * growth.y}, 0);
        }
        if (edit_is_round(it)) {
            set_disc(farm, it, it->position, it->radius);
        }
    }
}

void edit_set_mode(Scenario *farm, GameMode mode)
{
    static const Group groups[] = {
        [MODE_TOGETHER] = GROUP_FARM, [MODE_VERSUS] = GROUP_VERSUS, [MODE_FREE] = GROUP_LAB};
    const bool was_versus = farm->mode == MODE_VERSUS;
    farm->mode = (int)mode;
    farm->time_limit =
        mode == MODE_FREE || farm->time_limit == 0 ? SCENARIO_DEFAULT_TIME_LIMIT : farm->time_limit;
    farm->listing =
        (Listing){.group = (int)groups[mode],
                  .crew = crew_for_flock(1 + (mode == MODE_VERSUS), 0,
                                         mode == MODE_TOGETHER ? scenario_sheep_count(farm) : 0)};
    for (ScenarioObject *it = farm->objects; it < farm->objects + farm->object_count; it++) {
        it->tribe =
            was_versus || it->tribe == TRIBE_NONE ? (int)next_tribe(farm, it->kind) : it->tribe;
    }
}
