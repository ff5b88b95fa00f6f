#include "world/walls.h"

#include "base/memory.h"
#include "base/random.h"

enum { FIELD_EDGES = 4, MAX_TREE_OVERLAP = 64, SAMPLE_POINTS = 256 };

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
        walls->first_walls[index] = walls->wall_count;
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
        walls->walls[walls->wall_count - 1].admits = map->wraps ? ALL_TRIBES : NO_TRIBES;
    }
}

static void close_branch(Walls *walls, int index)
{
    const WallNode *left = &walls->nodes[index + 1];
    const WallNode *right = &walls->nodes[left->skip];
    walls->nodes[index] = (WallNode){box_union(left->box, right->box), walls->node_count, -1};
    walls->holds_polygon[index] =
        walls->holds_polygon[index + 1] || walls->holds_polygon[left->skip];
}

/* Neighbours along an outline are neighbours on the ground, so halving needs no sort. */
static void build_walls(Walls *walls, int first, int count)
{
    int index = walls->node_count++;
    if (count == 1) {
        walls->nodes[index] = (WallNode){wall_box(&walls->walls[first]), index + 1, first};
        const int solid = walls->walls[first].solid;
        walls->holds_polygon[index] = solid < walls->map->obstacle_count &&
                                      walls->map->obstacles[solid].shape == SHAPE_POLYGON;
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

static double tree_overlap(const Walls *walls)
{
    const Box field = map_field(walls->map);
    double area = 0;
    for (const WallNode *node = walls->nodes; node < walls->nodes + walls->node_count; node++) {
        const Vec2 size =
            vec2_sub(box_clamp(field, node->box.high), box_clamp(field, node->box.low));
        area += size.x * size.y;
    }
    return area / (walls->map->size.x * walls->map->size.y);
}

/* In the order of the tree, so that a search gives the same walls in the same order by either. */
static void build_grid(Walls *walls)
{
    walls->grid = wall_grid_create(map_field(walls->map), walls->wall_count);
    walls->leaves = NEW(int, walls->wall_count);
    for (int node = 0, count = 0; node < walls->node_count; node++) {
        if (walls->nodes[node].wall >= 0) {
            const Wall *wall = &walls->walls[walls->nodes[node].wall];
            wall_grid_add(walls->grid, count, wall->start, wall_end(wall), wall->radius);
            walls->leaves[count++] = node;
        }
    }
}

Walls *walls_create(const Map *map)
{
    int inner_count = map->obstacle_count + map->house_count;
    int max_walls = inner_count + map->point_count + FIELD_EDGES;
    Walls *walls = NEW(Walls, 1);
    walls->map = map;
    walls->walls = NEW(Wall, max_walls);
    walls->nodes = NEW(WallNode, 2 * max_walls);
    walls->holds_polygon = NEW(bool, 2 * max_walls);
    walls->first_walls = NEW(int, map->obstacle_count);

    Solid *solids = NEW(Solid, inner_count + FIELD_EDGES);
    add_walls(walls, solids);
    build_solids(walls, solids, inner_count);
    /* The edges stay outside the tree, where they would enlarge every ancestor's box. */
    for (int i = 0; i < FIELD_EDGES; i++) {
        build_solids(walls, &solids[inner_count + i], 1);
    }
    free(solids);
    walls->overlap = tree_overlap(walls);
    if (walls->overlap > MAX_TREE_OVERLAP) {
        build_grid(walls);
    }
    return walls;
}

void walls_destroy(Walls *walls)
{
    if (walls) {
        free(walls->walls);
        free(walls->nodes);
        free(walls->holds_polygon);
        free(walls->first_walls);
        free(walls->grid);
        free(walls->leaves);
        free(walls);
    }
}

const Wall *walls_next_in_grid(WallSearch *search)
{
    const Walls *walls = search->walls;
    for (int index; (index = wall_grid_next(&search->cells)) >= 0;) {
        const WallNode *leaf = &walls->nodes[walls->leaves[index]];
        search->tests++;
        search->node = leaf->skip;
        if (box_overlaps(leaf->box, search->box)) {
            return &walls->walls[leaf->wall];
        }
    }
    return NULL;
}

/* From the nearest point of the centre line: along it and across it, which keeps the direction
 * exact beside a very long wall. */
static Vec2 offset_from(const Wall *wall, Vec2 point)
{
    const Vec2 offset = vec2_sub(point, wall->start);
    const float along = vec2_dot(offset, wall->direction);
    return (Vec2){along - clamp_float(along, 0, wall->length),
                  vec2_dot(offset, vec2_left(wall->direction))};
}

static float distance_from(const Wall *wall, Vec2 point)
{
    return vec2_length(offset_from(wall, point)) - wall->radius;
}

float wall_distance(const Wall *wall, Vec2 point, Vec2 *away)
{
    const Vec2 offset = offset_from(wall, point);
    const Vec2 left = vec2_left(wall->direction);
    const float distance = vec2_length(offset);
    *away = distance < VEC2_TINY ? left
                                 : vec2_mul_add(vec2_scale(left, offset.y / distance),
                                                offset.x / distance, wall->direction);
    return distance - wall->radius;
}

float walls_clearance(const Walls *walls, Vec2 point, float reach, TribeSet who)
{
    WallSearch search = walls_search(walls, box_around(point, reach));
    for (const Wall *wall; (wall = walls_next(&search));) {
        if (!(wall->admits & who)) {
            reach = min_float(reach, distance_from(wall, point));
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
    return min_float(distance_from(other, wall->start), distance_from(other, wall_end(wall))) -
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

/* As map_obstacle_contains, but it visits only the edges that the ray may cross. */
static bool is_in_polygon(const Walls *walls, Vec2 point, int64_t *tests)
{
    const Box ray = {point, {2 * MAP_MAX_SIZE, point.y}};
    bool inside = false;
    for (int index = 0, solid = -1; index < walls->node_count; ++*tests) {
        const WallNode *node = &walls->nodes[index];
        if (!walls->holds_polygon[index++] || !box_overlaps(node->box, ray)) {
            index = node->skip;
        } else if (node->wall >= 0) {
            if (inside && walls->walls[node->wall].solid != solid) {
                break;
            }
            solid = walls->walls[node->wall].solid;
            inside ^= map_ray_crosses_edge(walls->map, &walls->map->obstacles[solid],
                                           node->wall - walls->first_walls[solid], point);
        }
    }
    return inside;
}

bool walls_have_room_counted(const Walls *walls, Vec2 point, float radius, TribeSet who,
                             int64_t *tests)
{
    bool has_room = box_contains(map_field(walls->map), point);
    WallSearch search = walls_search(walls, box_around(point, radius));
    for (const Wall *wall; has_room && (wall = walls_next(&search));) {
        has_room = wall->admits & who || distance_from(wall, point) >= radius;
    }
    *tests += search.tests;
    return has_room && !is_in_polygon(walls, point, tests);
}

bool walls_have_room(const Walls *walls, Vec2 point, float radius, TribeSet who)
{
    return walls_have_room_counted(walls, point, radius, who, &(int64_t){0});
}

double walls_mean_tests(const Walls *walls, float reach)
{
    const Box field = map_field(walls->map);
    Random random = {0};
    double tests = 0;
    for (int i = 0; i < SAMPLE_POINTS; i++) {
        Vec2 point = {random_between(&random, field.low.x, field.high.x), 0};
        point.y = random_between(&random, field.low.y, field.high.y);
        WallSearch search = walls_search(walls, box_around(point, reach));
        while (walls_next(&search)) {
        }
        tests += search.tests;
    }
    return tests / SAMPLE_POINTS;
}
