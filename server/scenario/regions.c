#include "scenario/regions.h"

#include "base/memory.h"
#include "base/random.h"

enum { MAX_TESTS = 5000000, MAX_JOINS = 500000 };

/* A wall's place in a breadth-first forest of joined walls. */
typedef struct Visit {
    bool is_seen, is_done;
    int parent, join; /* -1 in a root */
    uint64_t bits;    /* of the cycles that leave its subtree */
} Visit;

static Vec2 point_along(const Wall *wall, float along)
{
    return vec2_mul_add(wall->start, clamp_float(along, 0, wall->length), wall->direction);
}

static Vec2 nearest_point(const Wall *wall, Vec2 point)
{
    return point_along(wall, vec2_dot(vec2_sub(point, wall->start), wall->direction));
}

/* The join by the nearest points of the two centre lines. */
static WallJoin join_between(const Wall *a, const Wall *b)
{
    const float sine = vec2_cross(a->direction, b->direction);
    const float crossing = vec2_cross(vec2_sub(b->start, a->start), b->direction);
    const Vec2 candidates[] = {a->start, point_along(a, a->length), nearest_point(a, b->start),
                               nearest_point(a, point_along(b, b->length)),
                               point_along(a, sine != 0 ? crossing / sine : 0)};
    WallJoin best = {0};
    for (int i = 0; i < COUNT_OF(candidates); i++) {
        const Vec2 other = nearest_point(b, candidates[i]);
        if (i == 0 ||
            vec2_distance(candidates[i], other) < vec2_distance(best.path[1], best.path[2])) {
            best = (WallJoin){{a->start, candidates[i], other, b->start}, 0};
        }
    }
    return best;
}

typedef struct Search {
    Regions *regions;
    const Walls *walls;
    float width;
    TribeSet who;
    Visit *visits;
    int *queue;
    int queued, tests;
    Random random;
} Search;

static void join_neighbours(Search *self, int index)
{
    const Wall *wall = &self->walls->walls[index];
    const Box box = box_between(wall->start, point_along(wall, wall->length));
    WallSearch near = walls_search(self->walls, box_grow(box, wall->radius + self->width));
    self->visits[index].is_done = true;
    for (const Wall *other; (other = walls_next(&near));) {
        Visit *visit = &self->visits[other - self->walls->walls];
        if (visit->is_done || other->admits & self->who) {
            continue;
        }
        WallJoin join = join_between(wall, other);
        if (vec2_distance(join.path[1], join.path[2]) >
            wall->radius + other->radius + self->width) {
            continue;
        }
        Regions *regions = self->regions;
        if (visit->is_seen) {
            join.bits = random_next(&self->random); /* it closes a cycle */
            visit->bits ^= join.bits;
            self->visits[index].bits ^= join.bits;
        } else {
            *visit = (Visit){.is_seen = true, .parent = index, .join = regions->join_count};
            self->queue[self->queued++] = (int)(other - self->walls->walls);
        }
        RESERVE(regions->joins, regions->join_capacity, regions->join_count + 1);
        regions->joins[regions->join_count++] = join;
    }
    self->tests += near.tests;
}

bool regions_init(Regions *regions, const Walls *walls, float radius, TribeSet who)
{
    *regions = (Regions){0};
    const int count = walls->wall_count;
    Search self = {regions, walls, 2 * radius, who, NEW(Visit, count), .queue = NEW(int, count)};
    bool ok = true;
    for (int root = 0, next = 0; ok && root < count; root++) {
        if (!self.visits[root].is_seen && !(walls->walls[root].admits & who)) {
            self.visits[root] = (Visit){.is_seen = true, .parent = -1, .join = -1};
            self.queue[self.queued++] = root;
        }
        while (ok && next < self.queued) {
            join_neighbours(&self, self.queue[next++]);
            ok = self.tests < MAX_TESTS && regions->join_count < MAX_JOINS;
        }
    }
    for (int i = self.queued - 1; i >= 0; i--) {
        const Visit *visit = &self.visits[self.queue[i]];
        if (visit->parent >= 0) {
            regions->joins[visit->join].bits = visit->bits;
            self.visits[visit->parent].bits ^= visit->bits;
        }
    }
    free(self.visits);
    free(self.queue);
    return ok;
}

void regions_free(Regions *regions)
{
    free(regions->joins);
}

/* A ray towards +x crosses a cycle an odd number of times from inside. */
RegionId regions_at(const Regions *regions, Vec2 point)
{
    RegionId id = 0;
    for (int i = 0; i < regions->join_count; i++) {
        const WallJoin *join = &regions->joins[i];
        for (int leg = 0; join->bits && leg < 3; leg++) {
            const Vec2 a = vec2_sub(join->path[leg], point);
            const Vec2 b = vec2_sub(join->path[leg + 1], point);
            if ((a.y > 0) != (b.y > 0) && (vec2_cross(a, b) > 0) == (b.y > 0)) {
                id ^= join->bits;
            }
        }
    }
    return id;
}
