#include "world/slide.h"

enum { MAX_CONSTRAINTS = 24 };

static const float tolerance = 1e-4F;

/* A move is allowed when dot(move, away) + gap >= 0. */
typedef struct Constraint {
    Vec2 away;
    float gap;
} Constraint;

typedef struct Solver {
    Vec2 wanted, move;
    Constraint active[MAX_CONSTRAINTS];
    int count;
    bool stuck;
} Solver;

/* If the move violates the constraint, the best move is on the constraint's line: take the point
 * nearest to the wanted move, within the interval that the earlier constraints allow. */
static void impose(Solver *solver, Constraint added)
{
    if (solver->stuck || vec2_dot(solver->move, added.away) + added.gap >= -tolerance) {
        return;
    }
    Vec2 origin = vec2_scale(added.away, -added.gap);
    Vec2 line = vec2_left(added.away);
    float low = -INFINITY;
    float high = INFINITY;
    for (int i = 0; i < solver->count; i++) {
        const Constraint *earlier = &solver->active[i];
        float slack = vec2_dot(origin, earlier->away) + earlier->gap + tolerance / 2;
        float slope = vec2_dot(line, earlier->away);
        if (slope > VEC2_TINY) {
            low = max_float(low, -slack / slope);
        } else if (slope < -VEC2_TINY) {
            high = min_float(high, -slack / slope);
        } else if (slack < 0) {
            solver->stuck = true;
        }
    }
    if (solver->stuck || low > high || solver->count == MAX_CONSTRAINTS) {
        solver->stuck = true;
        return;
    }
    solver->move =
        vec2_mul_add(origin, clamp_float(vec2_dot(solver->wanted, line), low, high), line);
    solver->active[solver->count++] = added;
}

static void impose_all(Solver *solver, const Slide *slide, float reach)
{
    WallSearch search =
        walls_search(slide->walls, box_around(slide->position, reach + slide->radius));
    while (!solver->stuck) {
        /* A move that has grown past the reach can meet walls from outside the box. */
        if (search.cells.grid && vec2_length(solver->move) > reach) {
            walls_search_by_boxes(&search);
        }
        const Wall *wall = walls_next(&search);
        if (!wall) {
            break;
        }
        if (!(wall->admits & slide->who)) {
            Vec2 away;
            float gap = wall_distance(wall, slide->position, &away) - slide->radius;
            impose(solver, (Constraint){away, max_float(gap, -slide->push_out)});
        }
    }
    for (int i = 0; i < slide->disc_count; i++) {
        Vec2 offset = vec2_sub(slide->position, slide->discs[i]);
        float gap = vec2_length(offset) - slide->disc_radius;
        if (gap < reach && vec2_length(offset) >= VEC2_TINY) {
            impose(solver, (Constraint){vec2_unit(offset), max_float(gap, -slide->push_out)});
        }
    }
    for (int i = 0; i < slide->peer_count; i++) {
        Vec2 offset = vec2_sub(slide->position, slide->peers[i]);
        float gap = (vec2_length(offset) - slide->peer_distance) / 2;
        /* With a floor of 0, steady pressure would close the gap by the tolerance in each move. */
        impose(solver, (Constraint){vec2_unit(offset), max_float(gap, -tolerance)});
    }
}

bool slide_move(const Slide *slide, Vec2 *move)
{
    float reach = vec2_length(*move) + 2 * slide->push_out + 2 * tolerance;
    Solver solver = {.wanted = *move, .move = *move};
    /* Meeting one constraint may violate another. */
    int active_count;
    do {
        active_count = solver.count;
        impose_all(&solver, slide, reach);
    } while (solver.count > active_count);

    if (solver.stuck || vec2_length(solver.move) > reach) {
        return false;
    }
    *move = solver.move;
    return true;
}
