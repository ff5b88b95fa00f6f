/* Nearest neighbours come from a k-d tree. The flock's grid is cut for one radius, and would be
 * slow for sheep that are much closer together or farther apart than that. */
#include "game/flock_stats.h"

#include "base/memory.h"

enum { MAX_DEPTH = 64 };

static const double running_from = 0.5; /* m/s */

/* The tree is an array: the middle node of a range splits the rest of it along `axis`. */
typedef struct Node {
    float at[2];
    int axis;
} Node;

typedef struct Subtree {
    int first, end;
    double gap; /* squared; no node in it is nearer to the sheep that is searching */
} Subtree;

static int longer_axis(const Node *nodes, Subtree tree)
{
    Box box = box_around((Vec2){nodes[tree.first].at[0], nodes[tree.first].at[1]}, 0);
    for (int i = tree.first + 1; i < tree.end; i++) {
        box = box_union(box, box_around((Vec2){nodes[i].at[0], nodes[i].at[1]}, 0));
    }
    return box.high.y - box.low.y > box.high.x - box.low.x;
}

/* Hoare's quickselect. */
static void select_median(Node *nodes, Subtree tree, int middle, int axis)
{
    for (int low = tree.first, high = tree.end - 1; low < high;) {
        const float pivot = nodes[middle].at[axis];
        int i = low;
        int j = high;
        while (i <= j) {
            while (nodes[i].at[axis] < pivot) {
                i++;
            }
            while (nodes[j].at[axis] > pivot) {
                j--;
            }
            if (i <= j) {
                const Node swapped = nodes[i];
                nodes[i++] = nodes[j];
                nodes[j--] = swapped;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

static void build_tree(Node *nodes, int count)
{
    Subtree stack[MAX_DEPTH] = {{0, count, 0}};
    for (int depth = 1; depth > 0;) {
        const Subtree tree = stack[--depth];
        if (tree.end - tree.first > 1) {
            const int middle = (tree.first + tree.end) / 2;
            const int axis = longer_axis(nodes, tree);
            select_median(nodes, tree, middle, axis);
            nodes[middle].axis = axis;
            stack[depth++] = (Subtree){tree.first, middle, 0};
            stack[depth++] = (Subtree){middle + 1, tree.end, 0};
        }
    }
}

/* The squared distance from `at` to the nearest node but `self`, or `best` if that is less. */
static double search_tree(const Node *nodes, int count, int self, Vec2 at, double best)
{
    Subtree stack[MAX_DEPTH];
    stack[0] = (Subtree){0, count, 0};
    for (int depth = 1; depth > 0;) {
        Subtree tree = stack[--depth];
        while (tree.first < tree.end && tree.gap < best) {
            const int middle = (tree.first + tree.end) / 2;
            const double offset[2] = {(double)at.x - nodes[middle].at[0],
                                      (double)at.y - nodes[middle].at[1]};
            const double squared = offset[0] * offset[0] + offset[1] * offset[1];
            best = middle != self && squared < best ? squared : best;
            const double across = offset[nodes[middle].axis];
            if (across < 0) {
                stack[depth++] = (Subtree){middle + 1, tree.end, across * across};
                tree.end = middle;
            } else {
                stack[depth++] = (Subtree){tree.first, middle, across * across};
                tree.first = middle + 1;
            }
        }
    }
    return best;
}

static double mean_nearest(const SheepArrays *sheep, int count, const Map *map)
{
    Node *nodes = NEW(Node, count);
    for (int i = 0; i < count; i++) {
        nodes[i] = (Node){{sheep->x[i], sheep->y[i]}, 0};
    }
    build_tree(nodes, count);
    double sum = 0;
    for (int i = 0; i < count; i++) {
        const Vec2 at = {nodes[i].at[0], nodes[i].at[1]};
        double best = INFINITY;
        for (int image = 0; image < (map->wraps ? WRAP_IMAGES : 1); image++) {
            best = search_tree(nodes, count, i, wrap_image(at, image, map->size), best);
        }
        sum += sqrt(best);
    }
    free(nodes);
    return sum / count;
}

static int compare_points(const void *a, const void *b)
{
    const Vec2 *p = a;
    const Vec2 *q = b;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

/* Twice the area of the triangle; positive if it turns left. */
static double turn(Vec2 a, Vec2 b, Vec2 c)
{
    return ((double)b.x - a.x) * ((double)c.y - a.y) - ((double)b.y - a.y) * ((double)c.x - a.x);
}

/* Andrew's monotone chain: the lower half from the left, and then the upper from the right. */
static double hull_area(const SheepArrays *sheep, int count)
{
    Vec2 *points = NEW(Vec2, 2 * (size_t)count);
    Vec2 *chain = points + count;
    for (int i = 0; i < count; i++) {
        points[i] = sheep_position(sheep, i);
    }
    qsort(points, (size_t)count, sizeof *points, compare_points);
    double area = 0;
    for (int half = 0; half < 2; half++) {
        int length = 0;
        for (int i = 0; i < count; i++) {
            const Vec2 next = points[half ? count - 1 - i : i];
            while (length >= 2 && turn(chain[length - 2], chain[length - 1], next) <= 0) {
                length--;
            }
            chain[length++] = next;
        }
        for (int i = 2; i < length; i++) {
            area += turn(chain[0], chain[i - 1], chain[i]) / 2;
        }
    }
    free(points);
    return area;
}

FlockStats flock_stats_measure(const Flock *flock)
{
    const SheepArrays *sheep = &flock->sheep;
    const int count = flock->count;
    if (count == 0) {
        return (FlockStats){NAN, NAN, NAN, NAN, NAN, NAN};
    }
    double speed = 0;
    double running = 0;
    double heading[2] = {0};
    double position[2] = {0};
    for (int i = 0; i < count; i++) {
        const double length = hypot((double)sheep->vx[i], (double)sheep->vy[i]);
        speed += length;
        running += length > running_from;
        if (length >= VEC2_TINY) {
            heading[0] += sheep->vx[i] / length;
            heading[1] += sheep->vy[i] / length;
        }
        position[0] += sheep->x[i];
        position[1] += sheep->y[i];
    }
    double spread = 0;
    for (int i = 0; i < count; i++) {
        spread += hypot(sheep->x[i] - position[0] / count, sheep->y[i] - position[1] / count);
    }
    return (FlockStats){
        .speed = speed / count,
        .polarisation = hypot(heading[0], heading[1]) / count,
        .spread = spread / count,
        .nearest = count > 1 ? mean_nearest(sheep, count, flock->def.walls->map) : NAN,
        .hull_area = hull_area(sheep, count),
        .running = running / count,
    };
}
