#include "bench/baseline_grid.h"

#include <string.h>

#include "base/memory.h"

typedef struct Node {
    Vec2 position, velocity, next_velocity;
    struct Node *next;
} Node;

typedef struct Sums {
    Vec2 centre, flow, push;
    int centre_count;
} Sums;

struct BaselineGrid {
    Rules rules;
    Box field;
    float cell_size;
    int columns, rows, count;
    Node **cells; /* the first node of each, by row and column */
    Node *nodes;  /* by id */
};

BaselineGrid *baseline_grid_create(Flock *flock)
{
    const Map *map = flock->def.walls->map;
    const Rules *rules = &flock->def.rules;
    BaselineGrid *lists = NEW(BaselineGrid, 1);
    lists->rules = *rules;
    lists->field = map_field(map);
    lists->cell_size = max_float(max_float(rules->cohesion.radius, rules->alignment.radius),
                                 rules->separation.radius);
    lists->columns = (int)(map->size.x / lists->cell_size) + 1;
    lists->rows = (int)(map->size.y / lists->cell_size) + 1;
    lists->count = flock->count;
    lists->cells = NEW(Node *, lists->columns * lists->rows);
    lists->nodes = NEW(Node, flock->count);
    for (int slot = 0; slot < flock->count; slot++) {
        lists->nodes[flock->sheep.id[slot]] =
            (Node){.position = sheep_position(&flock->sheep, slot),
                   .velocity = sheep_velocity(&flock->sheep, slot)};
    }
    return lists;
}

void baseline_grid_destroy(BaselineGrid *lists)
{
    free(lists->cells);
    free(lists->nodes);
    free(lists);
}

static int column_of(const BaselineGrid *lists, const Node *node)
{
    return (int)((node->position.x - lists->field.low.x) / lists->cell_size);
}

static int row_of(const BaselineGrid *lists, const Node *node)
{
    return (int)((node->position.y - lists->field.low.y) / lists->cell_size);
}

static void add_cell(const Rules *rules, const Node *me, const Node *other, Sums *sums)
{
    for (; other; other = other->next) {
        if (other == me) {
            continue;
        }
        Vec2 offset = vec2_sub(other->position, me->position);
        float distance2 = vec2_dot(offset, offset);
        if (distance2 < rules->cohesion.radius * rules->cohesion.radius) {
            sums->centre = vec2_add(sums->centre, offset);
            sums->centre_count++;
        }
        if (distance2 < rules->alignment.radius * rules->alignment.radius) {
            sums->flow = vec2_add(sums->flow, other->velocity);
        }
        if (distance2 < rules->separation.radius * rules->separation.radius) {
            sums->push = vec2_mul_add(sums->push, -1 / max_float(distance2, 1e-4F), offset);
        }
    }
}

static Vec2 steer(const BaselineGrid *lists, const Node *me)
{
    const Rules *rules = &lists->rules;
    const int column = column_of(lists, me);
    const int row = row_of(lists, me);
    Sums sums = {0};
    for (int y = max_int(row - 1, 0); y <= min_int(row + 1, lists->rows - 1); y++) {
        for (int x = max_int(column - 1, 0); x <= min_int(column + 1, lists->columns - 1); x++) {
            add_cell(rules, me, lists->cells[y * lists->columns + x], &sums);
        }
    }
    const Box inner = box_grow(lists->field, -rules->avoid.radius);
    const Vec2 avoid = {(float)((me->position.x < inner.low.x) - (me->position.x > inner.high.x)),
                        (float)((me->position.y < inner.low.y) - (me->position.y > inner.high.y))};

    Vec2 sum = vec2_unit(me->velocity);
    sum = vec2_mul_add(sum, rules->cohesion.weight / (float)max_int(sums.centre_count, 1),
                       sums.centre);
    sum = vec2_mul_add(sum, rules->alignment.weight, vec2_unit(sums.flow));
    sum = vec2_mul_add(sum, rules->separation.weight, sums.push);
    sum = vec2_mul_add(sum, rules->avoid.weight, avoid);
    return vec2_scale(vec2_unit(sum), rules->speed);
}

void baseline_grid_step(BaselineGrid *lists)
{
    Node *const end = lists->nodes + lists->count;
    memset(lists->cells, 0, (size_t)(lists->columns * lists->rows) * sizeof(Node *));
    for (Node *node = lists->nodes; node < end; node++) {
        Node **cell = &lists->cells[row_of(lists, node) * lists->columns + column_of(lists, node)];
        node->next = *cell;
        *cell = node;
    }
    for (Node *node = lists->nodes; node < end; node++) {
        node->next_velocity = steer(lists, node);
    }
    for (Node *node = lists->nodes; node < end; node++) {
        node->velocity = node->next_velocity;
        node->position =
            box_clamp(lists->field, vec2_mul_add(node->position, TICK_DT, node->velocity));
    }
}

Vec2 baseline_grid_velocity(const BaselineGrid *lists, int id)
{
    return lists->nodes[id].velocity;
}
