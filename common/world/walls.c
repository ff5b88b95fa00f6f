#include "world/walls.h"

#include "base/memory.h"

enum { FIELD_EDGES = 4 };

/* The walls of one obstacle, house or edge. */
typedef struct Solid {
    Box box;
    int first_wall, wall_count;
    float sort_key;
} Solid;

static Vec2 wall_end(const Wall *wall)
{
    return vec2_mul_add(wall->start, wall->length, wall->direction);
}

static Box wall_box(const Wall *wall)
{
    const float rounding = 0.01F;
    return box_grow(box_between(wall->start, wall_end(wall)), wall->radius + rounding);
}

static void add_wall(Walls *walls, Solid *solids, int index, Vec2 from, Vec2 to, float radius)
{
    float length = vec2_distance(from, to);
    Wall *wall = &walls->walls[walls->wall_count];
    *wall = (Wall){
        .start = from,
        .direction = length < VEC2_TINY ? (Vec2){1, 0} : vec2_unit(vec2_sub(to, from)),
        .length = length,
        .radius = radius,
        .solid = index,
    };
    Solid *solid = &solids[index];
    if (solid->wall_count++ == 0) {
        solid->first_wall = walls->wall_count;
        solid->box = wall_box(wall);
    }
    solid->box = box_union(solid->box, wall_box(wall));
    walls->wall_count++;
}

/* Obstacles come first, so that a wall's `solid` is also its index in Map.obstacles. */
static void add_walls(Walls *walls, Solid *solids)
{
    const Map *map = walls->map;
    int index = 0;
    for (; index < map->obstacle_count; index++) {
        const Obstacle *obstacle = &map->obstacles[index];
        if (obstacle->shape == SHAPE_CIRCLE) {
            add_wall(walls, solids, index, obstacle->position, obstacle->position,
                     obstacle->radius);
            continue;
        }
        const Vec2 *points = map->points + obstacle->first_point;
        int count = obstacle->point_count;
        for (int i = 0; i < count - (obstacle->shape == SHAPE_FENCE); i++) {
            add_wall(walls, solids, index, points[i], points[(i + 1) % count], 0);
        }
    }
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        add_wall(walls, solids, index++, house->position, house->position, house->radius);
        walls->walls[walls->wall_count - 1].admits =
            house->tribe == TRIBE_NONE ? ALL_TRIBES : TRIBE_BIT(house->tribe);
    }
    /* Counter-clockwise, so that a point exactly on an edge counts as inside. */
    Box field = map_field(map);
    Vec2 corners[] = {
        field.low, {field.high.x, field.low.y}, field.high, {field.low.x, field.high.y}};
    for (int i = 0; i < FIELD_EDGES; i++) {
        add_wall(walls, solids, index++, corners[i], corners[(i + 1) % FIELD_EDGES], 0);
    }
}

static void close_branch(Walls *walls, int index)
{
    const WallNode *left = &walls->nodes[index + 1];
    const WallNode *right = &walls->nodes[left->skip];
    walls->nodes[index] = (WallNode){box_union(left->box, right->box), walls->node_count, -1};
}

/* Neighbours along an outline are neighbours on the ground, so halving needs no sort. */
static void build_walls(Walls *walls, int first, int count)
{
    int index = walls->node_count++;
    if (count == 1) {
        walls->nodes[index] = (WallNode){wall_box(&walls->walls[first]), index + 1, first};
        return;
    }
    build_walls(walls, first, count / 2);
    build_walls(walls, first + count / 2, count - count / 2);
    close_branch(walls, index);
}

static int compare_solids(const void *first, const void *second)
{
    const Solid *a = first;
    const Solid *b = second;
    if (a->sort_key != b->sort_key) {
        return a->sort_key < b->sort_key ? -1 : 1;
    }
    return a->first_wall - b->first_wall;
}

static void build_solids(Walls *walls, Solid *solids, int count)
{
    if (count == 1) {
        build_walls(walls, solids->first_wall, solids->wall_count);
    }
    if (count <= 1) {
        return;
    }
    Box bounds = solids[0].box;
    for (int i = 1; i < count; i++) {
        bounds = box_union(bounds, solids[i].box);
    }
    bool wide = bounds.high.x - bounds.low.x > bounds.high.y - bounds.low.y;
    for (int i = 0; i < count; i++) {
        Vec2 middle = vec2_lerp(solids[i].box.low, solids[i].box.high, 0.5F);
        solids[i].sort_key = wide ? middle.x : middle.y;
    }
    qsort(solids, (size_t)count, sizeof *solids, compare_solids);

    int index = walls->node_count++;
    build_solids(walls, solids, count / 2);
    build_solids(walls, solids + count / 2, count - count / 2);
    close_branch(walls, index);
}

Walls *walls_create(const Map *map)
{
    int inner_count = map->obstacle_count + map->house_count;
    int max_walls = inner_count + map->point_count + FIELD_EDGES;
    Walls *walls = NEW(Walls, 1);
    walls->map = map;
    walls->walls = NEW(Wall, max_walls);
    walls->nodes = NEW(WallNode, 2 * max_walls);

    Solid *solids = NEW(Solid, inner_count + FIELD_EDGES);
    add_walls(walls, solids);
    build_solids(walls, solids, inner_count);
    /* The edges stay outside the tree, where they would enlarge every ancestor's box. */
    for (int i = 0; i < FIELD_EDGES; i++) {
        build_solids(walls, &solids[inner_count + i], 1);
    }
    free(solids);
    return walls;
}

void walls_destroy(Walls *walls)
{
    if (walls) {
        free(walls->walls);
        free(walls->nodes);
        free(walls);
    }
}

float wall_distance(const Wall *wall, Vec2 point, Vec2 *away)
{
    /* Along and across the wall, which keeps the direction exact beside a very long one. */
    Vec2 offset = vec2_sub(point, wall->start);
    Vec2 left = vec2_left(wall->direction);
    float along = vec2_dot(offset, wall->direction);
    float across = vec2_dot(offset, left);
    float beyond = along - clamp_float(along, 0, wall->length);
    float distance = sqrtf(beyond * beyond + across * across);
    *away = distance < VEC2_TINY ? left
                                 : vec2_mul_add(vec2_scale(left, across / distance),
                                                beyond / distance, wall->direction);
    return distance - wall->radius;
}

float walls_clearance(const Walls *walls, Vec2 point, float reach, TribeSet who)
{
    WallSearch search = walls_search(walls, box_around(point, reach));
    for (const Wall *wall; (wall = walls_next(&search));) {
        Vec2 away;
        if (!(wall->admits & who)) {
            reach = min_float(reach, wall_distance(wall, point, &away));
        }
    }
    return reach;
}

static bool straddles(const Wall *line, const Wall *wall)
{
    float first = vec2_cross(line->direction, vec2_sub(wall->start, line->start));
    float last = vec2_cross(line->direction, vec2_sub(wall_end(wall), line->start));
    return (first < 0) != (last < 0);
}

/* The least distance from either end of `wall` to the surface of `other`. */
static float ends_distance(const Wall *wall, const Wall *other)
{
    Vec2 away;
    return min_float(wall_distance(other, wall->start, &away),
                     wall_distance(other, wall_end(wall), &away)) -
           wall->radius;
}

bool walls_path_is_clear(const Walls *walls, Vec2 from, Vec2 to, float margin, TribeSet who)
{
    Wall path = {.start = from, .direction = {1, 0}, .length = vec2_distance(from, to)};
    if (path.length >= VEC2_TINY) {
        path.direction = vec2_unit(vec2_sub(to, from));
    }
    WallSearch search = walls_search(walls, box_grow(box_between(from, to), margin));
    for (const Wall *wall; (wall = walls_next(&search));) {
        if (!(wall->admits & who) &&
            ((straddles(&path, wall) && straddles(wall, &path)) ||
             ends_distance(&path, wall) <= margin || ends_distance(wall, &path) <= margin)) {
            return false;
        }
    }
    return true;
}

static bool is_in_polygon(const Walls *walls, Vec2 point)
{
    /* A polygon round the point has a wall somewhere to its right. */
    const Map *map = walls->map;
    WallSearch search = walls_search(walls, (Box){point, {2 * MAP_MAX_SIZE, point.y}});
    int checked = -1;
    for (const Wall *wall; (wall = walls_next(&search));) {
        if (wall->solid != checked && wall->solid < map->obstacle_count &&
            map_obstacle_contains(map, &map->obstacles[wall->solid], point)) {
            return true;
        }
        checked = wall->solid;
    }
    return false;
}

bool walls_have_room(const Walls *walls, Vec2 point, float radius, TribeSet who)
{
    return box_contains(map_field(walls->map), point) &&
           walls_clearance(walls, point, radius, who) >= radius &&
           (walls->map->point_count == 0 || !is_in_polygon(walls, point));
}
