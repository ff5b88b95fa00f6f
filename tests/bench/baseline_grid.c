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
    BaselineGrid *grid = NEW(BaselineGrid, 1);
    grid->rules = *rules;
    grid->field = map_field(map);
    grid->cell_size = max_float(max_float(rules->cohesion.radius, rules->alignment.radius),
                                rules->separation.radius);
    grid->columns = (int)(map->size.x / grid->cell_size) + 1;
    grid->rows = (int)(map->size.y / grid->cell_size) + 1;
    grid->count = flock->count;
    grid->cells = NEW(Node *, grid->columns * grid->rows);
    grid->nodes = NEW(Node, flock->count);
    for (int slot = 0; slot < flock->count; slot++) {
        grid->nodes[flock->sheep.id[slot]] =
            (Node){.position = sheep_position(&flock->sheep, slot),
                   .velocity = sheep_velocity(&flock->sheep, slot)};
    }
    return grid;
}

void baseline_grid_destroy(BaselineGrid *grid)
{
    free(grid->cells);
    free(grid->nodes);
    free(grid);
}

static int column_of(const BaselineGrid *grid, const Node *node)
{
    return (int)((node->position.x - grid->field.low.x) / grid->cell_size);
}

static int row_of(const BaselineGrid *grid, const Node *node)
{
    return (int)((node->position.y - grid->field.low.y) / grid->cell_size);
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

static Vec2 steer(const BaselineGrid *grid, const Node *me)
{
    const Rules *rules = &grid->rules;
    const int column = column_of(grid, me);
    const int row = row_of(grid, me);
    Sums sums = {0};
    for (int y = max_int(row - 1, 0); y <= min_int(row + 1, grid->rows - 1); y++) {
        for (int x = max_int(column - 1, 0); x <= min_int(column + 1, grid->columns - 1); x++) {
            add_cell(rules, me, grid->cells[y * grid->columns + x], &sums);
        }
    }
    const Box inner = box_grow(grid->field, -rules->avoid.radius);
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

void baseline_grid_step(BaselineGrid *grid)
{
    Node *const end = grid->nodes + grid->count;
    memset(grid->cells, 0, (size_t)(grid->columns * grid->rows) * sizeof(Node *));
    for (Node *node = grid->nodes; node < end; node++) {
        Node **cell = &grid->cells[row_of(grid, node) * grid->columns + column_of(grid, node)];
        node->next = *cell;
        *cell = node;
    }
    for (Node *node = grid->nodes; node < end; node++) {
        node->next_velocity = steer(grid, node);
    }
    for (Node *node = grid->nodes; node < end; node++) {
        node->velocity = node->next_velocity;
        node->position =
            box_clamp(grid->field, vec2_mul_add(node->position, TICK_DT, node->velocity));
    }
}

Vec2 baseline_grid_velocity(const BaselineGrid *grid, int id)
{
    return grid->nodes[id].velocity;
}
