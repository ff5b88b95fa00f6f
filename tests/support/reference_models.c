#include "support/reference_models.h"

#include <complex.h>

#include "support/testing.h"

typedef double complex Point;

static const double dt = TICK_SECONDS;

/* One sheep, with the sums named as in the docs. */
typedef struct Sheep {
    int id;
    Tribe tribe;
    Point p, v, h, a;
    Point C, A, S, P, F, G, O, dodge;
    int aligning;
    bool in_contact;
    bool is_borderline; /* rounding may decide a comparison either way */
} Sheep;

static Point point(Vec2 value)
{
    return value.x + value.y * (Point)I;
}

static double dot(Point a, Point b)
{
    return creal(conj(a) * b);
}

/* From the sheep to a point, or to its nearest image where the field wraps. */
static Point offset_to(Sheep *me, Vec2 to, const Map *map)
{
    const Point direct = point(to) - me->p;
    if (!map->wraps) {
        return direct;
    }
    const double x = remainder(creal(direct), map->size.x);
    const double y = remainder(cimag(direct), map->size.y);
    me->is_borderline |= map->size.x / 2 - fabs(x) < 1e-5 || map->size.y / 2 - fabs(y) < 1e-5;
    return x + y * (Point)I;
}

static bool is_under(Sheep *me, double value, double threshold)
{
    me->is_borderline |= value != threshold && fabs(value - threshold) < 2e-5;
    return value < threshold;
}

static Point unit(Sheep *me, Point u)
{
    me->is_borderline |= cabs(u) > 1e-9 && cabs(u) < 5e-3;
    return cabs(u) < 1e-6 ? 0 : u / cabs(u);
}

static Point cap(Point u, double limit)
{
    return cabs(u) > limit ? u * limit / cabs(u) : u;
}

static double angle(Sheep *me, Point u)
{
    const double result = unit(me, u) == 0 ? 0 : carg(u / me->h);
    me->is_borderline |= fabs(result) > M_PI - 1e-3;
    return result;
}

static Point turned(Point h, double by)
{
    return h * cexp(by * (Point)I);
}

static void sum_neighbours(Sheep *me, const Flock *flock)
{
    const Rules *rules = &flock->def.rules;
    int cohering = 0;
    int separating = 0;
    for (int j = 0; j < flock->count; j++) {
        const Point offset = offset_to(me, sheep_position(&flock->sheep, j), flock->def.walls->map);
        const double d = sqrt(dot(offset, offset));
        if (flock->sheep.id[j] == me->id ||
            (rules->view < 360 &&
             is_under(me, rules->view / 2 * M_PI / 180, fabs(carg(offset / me->h))))) {
            continue;
        }
        const bool is_kin = (Tribe)flock->sheep.tribe[j] == me->tribe;
        me->in_contact |= d == 0;
        if (is_kin && is_under(me, d, rules->cohesion.radius)) {
            me->C += offset;
            cohering++;
        }
        if (is_kin && is_under(me, d, rules->alignment.radius)) {
            me->A += point(sheep_velocity(&flock->sheep, j));
            me->aligning++;
        }
        if (is_under(me, d, rules->separation.radius)) {
            me->S -= offset / fmax(d * d, 1e-4);
            me->P -= offset;
            separating++;
        }
    }
    me->C /= max_int(cohering, 1);
    me->A /= max_int(me->aligning, 1);
    me->P /= max_int(separating, 1);
}

static void sum_obstacle(Sheep *me, Point nearest, double radius)
{
    const double d = cabs(nearest - me->p);
    const Point t = (nearest - me->p) / d;
    me->in_contact |= d <= 1;
    if (is_under(me, d, radius)) {
        me->O -= t;
        if (is_under(me, 0.7, dot(me->h, t)) || is_under(me, d, radius / 3)) {
            me->dodge += (me->h - t) - 0.05 * t;
        }
    }
}

static Point nearest_on_circle(Point p, Vec2 centre, double radius)
{
    return point(centre) + radius * (p - point(centre)) / cabs(p - point(centre));
}

static Point nearest_on_outline(Sheep *me, const Vec2 *points, int count, int edges)
{
    Point best = INFINITY;
    for (int i = 0; i < edges; i++) {
        const Point from = point(points[i]);
        const Point edge = point(points[(i + 1) % count]) - from;
        const Point q = from + edge * fmin(fmax(dot(me->p - from, edge) / dot(edge, edge), 0), 1);
        if (cabs(q - best) > 1e-3 && is_under(me, cabs(q - me->p), cabs(best - me->p))) {
            best = q;
        }
    }
    return best;
}

static void sum_obstacles(Sheep *me, const Map *map, double radius)
{
    for (int i = 0; i < map->obstacle_count; i++) {
        const Obstacle *it = &map->obstacles[i];
        sum_obstacle(me,
                     it->shape == SHAPE_CIRCLE
                         ? nearest_on_circle(me->p, it->position, it->radius)
                         : nearest_on_outline(me, map->points + it->first_point, it->point_count,
                                              it->point_count - (it->shape == SHAPE_FENCE)),
                     radius);
    }
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        if (!map_house_takes(house, me->tribe)) {
            sum_obstacle(me, nearest_on_circle(me->p, house->position, house->radius), radius);
        }
    }
    for (int side = -1; side <= 1 && !map->wraps; side += 2) {
        sum_obstacle(me, side / 2.0 * map->size.x + cimag(me->p) * (Point)I, radius);
        sum_obstacle(me, creal(me->p) + side / 2.0 * map->size.y * (Point)I, radius);
    }
}

static void offer_goal(Sheep *me, Vec2 goal, const Map *map, double *goal_distance)
{
    const Point offset = offset_to(me, goal, map);
    if (is_under(me, cabs(offset), *goal_distance)) {
        *goal_distance = cabs(offset);
        me->G = unit(me, offset);
    }
}

static void sum_herders_and_goal(Sheep *me, const Game *game)
{
    const Rules *rules = &game->flock->def.rules;
    double goal_distance = rules->goal.radius;
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        const Point away = -offset_to(me, entity->excavator.position, &game->map);
        me->in_contact |= cabs(away) <= EXCAVATOR_HULL + 1;
        me->F += is_under(me, cabs(away), rules->fear.radius) ? unit(me, away) : 0;
        if (rules->follow == FOLLOW_POINTER && entity->has_pointer) {
            offer_goal(me, entity->pointer, &game->map, &goal_distance);
        }
    }
    for (int i = 0; rules->follow == FOLLOW_HOUSE && i < game->map.house_count; i++) {
        if (map_house_takes(&game->map.houses[i], me->tribe)) {
            offer_goal(me, game->map.houses[i].position, &game->map, &goal_distance);
        }
    }
}

static Point run_along(Sheep *me, const Rules *r, Point sum)
{
    return r->speed * (unit(me, sum) == 0 ? me->h : unit(me, sum));
}

static Point vote(Sheep *me, const Rules *r, Point separation)
{
    return r->cohesion.weight * unit(me, me->C) + r->alignment.weight * unit(me, me->A) +
           r->separation.weight * unit(me, separation) + r->fear.weight * unit(me, me->F) +
           r->goal.weight * me->G + r->avoid.weight * unit(me, me->O);
}

static Point heading(Sheep *me, const Rules *r)
{
    return run_along(me, r,
                     me->h + r->cohesion.weight * me->C + r->alignment.weight * unit(me, me->A) +
                         r->separation.weight * me->S + r->fear.weight * me->F +
                         r->goal.weight * me->G + r->avoid.weight * me->O);
}

static Point turning(Sheep *me, const Rules *r)
{
    const double pull =
        (r->cohesion.weight * angle(me, me->C) + r->alignment.weight * angle(me, me->A) +
         r->separation.weight * angle(me, me->S) + r->fear.weight * angle(me, me->F) +
         r->goal.weight * angle(me, me->G) + r->avoid.weight * angle(me, me->O)) /
        M_PI;
    return r->speed * turned(me->h, r->max_turn * M_PI / 180 * dt * fmin(fmax(pull, -1), 1));
}

static Point weighted(Sheep *me, const Rules *r)
{
    return run_along(me, r, r->inertia * me->h + vote(me, r, me->P));
}

static Point steering(Sheep *me, const Rules *r)
{
    const Point u = cap(me->v + r->max_acceleration * dt * unit(me, vote(me, r, me->S)), r->speed);
    const double limit = r->max_turn * M_PI / 180 * dt;
    return cabs(u) * turned(me->h, fmin(fmax(angle(me, u), -limit), limit));
}

static Point tribes(Sheep *me, const Rules *r)
{
    const bool astray = is_under(me, dot(me->h, me->G), 0.5) || is_under(me, cabs(me->v), 1);
    const Point terms[] = {
        r->avoid.weight * me->dodge,
        r->separation.weight * me->S,
        astray ? r->goal.weight * me->G : 0,
        me->aligning > 0 ? r->alignment.weight * (cabs(me->A) - cabs(me->v)) * me->h : 0,
        r->cohesion.weight * unit(me, me->C),
        r->fear.weight * me->F,
    };
    for (int i = 0; i < COUNT_OF(terms); i++) {
        me->a = cap(me->a + terms[i], r->max_acceleration);
    }
    const Point v = cap(me->v + me->a * dt, r->speed);
    me->a *= 1 - r->decay * dt;
    return v;
}

static Point vicsek(Sheep *me, const Rules *r)
{
    const Point mean = unit(me, me->v + me->aligning * me->A);
    return run_along(me, r,
                     (mean == 0 ? me->h : mean) + r->fear.weight * me->F + r->goal.weight * me->G +
                         r->avoid.weight * me->O);
}

typedef Point Formula(Sheep *me, const Rules *rules);

/* NULL if the model has none. */
static Formula *find_formula(const char *model)
{
    static const struct {
        const char *model;
        Formula *formula;
    } formulas[] = {
        {"heading", heading},   {"turning", turning}, {"weighted", weighted},
        {"steering", steering}, {"tribes", tribes},   {"vicsek", vicsek},
    };
    for (int i = 0; i < COUNT_OF(formulas); i++) {
        if (!strcmp(formulas[i].model, model)) {
            return formulas[i].formula;
        }
    }
    return NULL;
}

bool reference_models_has(const char *model)
{
    return find_formula(model) != NULL;
}

void reference_models_skip_if_missing(void)
{
    bool is_missing = false;
    for (const char *const *model = model_names; *model; model++) {
        if (!reference_models_has(*model) && strcmp(*model, "sheep") != 0) {
            print_message("skipped for %s: it has no formula in reference_models.c\n", *model);
            is_missing = true;
        }
    }
    if (is_missing) {
        skip();
    }
}

static Point memory_of(const SheepArrays *sheep, int slot)
{
    return sheep->memory[0] ? point((Vec2){sheep->memory[0][slot], sheep->memory[1][slot]}) : 0;
}

/* The sheep as it should be after the coming tick. */
static Sheep predict(const Game *game, int slot)
{
    const char *model = model_names[game->scenario.model];
    Formula *formula = find_formula(model);
    CHECK(formula, "%s has no formula", model);
    const SheepArrays *sheep = &game->flock->sheep;
    const Rules *rules = &game->flock->def.rules;
    Sheep me = {
        .id = sheep->id[slot],
        .tribe = (Tribe)sheep->tribe[slot],
        .p = point(sheep_position(sheep, slot)),
        .v = point(sheep_velocity(sheep, slot)),
        .a = memory_of(sheep, slot),
    };
    me.h = cabs(me.v) > 1e-6 ? me.v / cabs(me.v) : point((Vec2){sheep->hx[slot], sheep->hy[slot]});
    sum_neighbours(&me, game->flock);
    sum_obstacles(&me, &game->map, rules->avoid.radius);
    sum_herders_and_goal(&me, game);
    me.v = formula(&me, rules);
    me.p += me.v * dt;
    return me;
}

int reference_models_check_step(Game *game)
{
    const int count = game->flock->count;
    Sheep *expected = NEW(Sheep, count);
    for (int slot = 0; slot < count; slot++) {
        expected[slot] = predict(game, slot);
    }
    game_step(game);

    const SheepArrays *sheep = &game->flock->sheep;
    int compared = 0;
    for (Sheep *it = expected; it < expected + count; it++) {
        const int slot = flock_slots(game->flock)[it->id];
        if (slot < 0 || it->in_contact || it->is_borderline) {
            continue;
        }
        const Point v = point(sheep_velocity(sheep, slot));
        CHECK(cabs(v - it->v) < 1e-3, "%s, tick %d, sheep %d: v is (%g, %g), not (%g, %g)",
              model_names[game->scenario.model], (int)game->tick, it->id, creal(v), cimag(v),
              creal(it->v), cimag(it->v));
        assert_true(box_contains(map_field(&game->map), sheep_position(sheep, slot)));
        assert_between(cabs(offset_to(it, sheep_position(sheep, slot), &game->map)), 0, 1e-3);
        assert_between(cabs(memory_of(sheep, slot) - it->a), 0, 0.01);
        compared++;
    }
    free(expected);
    return compared;
}
