#include "bot/bot_ai.h"

#include "bot/mob.h"

enum { PLAN_TICKS = 10, STALL_TICKS = 25, PINNED_PLANS = 15, LEAST_HORN_MOB = 20 };
enum { WIDE_LOOK_PLANS = 4 }; /* the plans between look only near the last target */

static const float travel_cost = 0.6F; /* under 1, so that it goes back for a sheep left behind */
static const float mob_radius = 11;
static const float patient_standoff = 7.5F;
static const float impatient_standoff = 2.5F;
static const float yielding_standoff = 18;
static const float rival_range = 16;    /* from another excavator's sheep */
static const float hasty_weight = 2.5F; /* a post lies deep in the costly ground round a mob */
static const float path_slack = 0.3F;   /* how far the post may move, as a share of the way to it */
static const float close_look = 15;
static const float out_of_reach = 1e5F; /* puts such sheep last, and the nearest of them first */

BotAi bot_ai_make(Tribe tribe, uint64_t seed)
{
    return (BotAi){.tribe = tribe, .random = {seed}};
}

/* Lowers a sheep's score for each other excavator that is nearer to it, so that bots spread out.
 * Stops once the score is down to `to_beat`. */
static float less_rivalry(float score, float to_beat, const BotPerception *view, Vec2 sheep,
                          float own_distance)
{
    float sum = 0;
    for (int i = 0; i < view->other_count && score - sum > to_beat; i++) {
        float distance = vec2_distance(view->others[i].position, sheep);
        if (distance < own_distance) {
            sum += 15 + 2 * max_float(rival_range - distance, 0) + 0.3F * (own_distance - distance);
        }
    }
    return score - sum;
}

/* Of the sheep within `range` of the last target. */
static const SeenSheep *choose_target(const BotAi *ai, Vec2 position, const BotPerception *view,
                                      float range)
{
    const SeenSheep *best = NULL;
    float best_score = -INFINITY;
    for (const SeenSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        const Vec2 offset = vec2_sub(sheep->position, ai->target);
        if (vec2_dot(offset, offset) > range * range) {
            continue;
        }
        float to_go = routes_way(view->routes, sheep->tribe, sheep->position).distance;
        if (!tribes_agree(ai->tribe, sheep->tribe) || isinf(to_go)) {
            continue;
        }
        float distance = vec2_distance(position, sheep->position);
        float score = to_go - travel_cost * distance;
        if (ai->has_target) {
            /* Prefer sheep near the last target, the more so the farther away they are. */
            float loyalty = 1 + 0.3F * distance;
            score +=
                loyalty * max_float(1 - vec2_distance(ai->target, sheep->position) / mob_radius, 0);
        }
        score = less_rivalry(score, best_score, view, sheep->position, distance);
        if (score > best_score && !view->is_classic &&
            !pathfinder_connects(view->pathfinder, position, sheep->position)) {
            score = -out_of_reach - distance;
        }
        if (score > best_score) {
            best = sheep;
            best_score = score;
        }
    }
    return best;
}

/* Homewards, and in towards the sheep near it. */
static Vec2 push_direction(const BotPerception *view, const SeenSheep *target)
{
    const Vec2 homewards = routes_way(view->routes, target->tribe, target->position).direction;
    Vec2 sum = {0, 0};
    float count = 0;
    for (const SeenSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        Vec2 offset = vec2_sub(sheep->position, target->position);
        if (sheep->tribe == target->tribe && vec2_dot(offset, offset) < mob_radius * mob_radius) {
            sum = vec2_add(sum, offset);
            count++;
        }
    }
    return vec2_unit(vec2_add(homewards, vec2_cap(vec2_scale(sum, 0.18F / count), 0.75F)));
}

/* The best point with room for an excavator, on the sheep's side of any fence: straight behind the
 * sheep if possible, else to one side, else closer. */
static Vec2 choose_post(const Walls *walls, Vec2 self, Vec2 sheep, Vec2 push, float standoff)
{
    Vec2 best = sheep;
    float best_score = -INFINITY;
    for (int turn = -4; turn <= 4; turn++) {
        Vec2 back = vec2_from_angle(vec2_angle(push) + PI + (float)turn * (PI / 8));
        for (int third = 3; third >= 1; third--) {
            Vec2 post = vec2_mul_add(sheep, standoff * (float)third / 3, back);
            float score =
                -vec2_dot(back, push) + 0.15F * (float)third - 0.005F * vec2_distance(self, post);
            if (score > best_score &&
                walls_clearance(walls, post, EXCAVATOR_RADIUS, NO_TRIBES) >= EXCAVATOR_RADIUS &&
                walls_path_is_clear(walls, sheep, post, 0, NO_TRIBES)) {
                best = post;
                best_score = score;
            }
        }
    }
    return best;
}

static bool can_go_straight(const BotAi *ai, const Excavator *self, const BotPerception *view,
                            Vec2 push)
{
    Vec2 to_target = vec2_sub(ai->target, self->position);
    bool is_behind =
        vec2_dot(vec2_unit(to_target), push) > 0.3F && vec2_length(to_target) < 2 * mob_radius;
    bool is_there = vec2_distance(self->position, ai->post) < 3;
    return (is_behind || is_there) && ai->backing_ticks == 0 &&
           walls_path_is_clear(view->walls, self->position, ai->post, EXCAVATOR_RADIUS - 0.3F,
                               NO_TRIBES);
}

static void find_path(BotAi *ai, const Excavator *self, const BotPerception *view)
{
    pathfinder_clear(view->pathfinder);
    for (int i = 0; i < view->sheep_count; i++) {
        pathfinder_avoid_sheep(view->pathfinder, view->sheep[i].position);
    }
    for (int i = 0; i < view->other_count; i++) {
        if (vec2_length(view->others[i].velocity) < 1) {
            pathfinder_block(view->pathfinder, view->others[i].position);
        }
    }
    pathfinder_find(view->pathfinder, self->position, ai->post,
                    view->is_classic ? PATH_CAREFUL_WEIGHT : hasty_weight, &ai->path);
    ai->path_goal = ai->post;
    ai->path_progress = 0;
}

/* More pressure only pins a cornered sheep harder, so the bot stands off. The wait is random, so
 * that bots come back one at a time and leave the sheep a way out. */
static bool is_yielding(BotAi *ai, const Walls *walls, Vec2 sheep, bool stuck)
{
    bool pinned = stuck && walls_clearance(walls, sheep, 1, ALL_TRIBES) < 1 &&
                  vec2_distance(ai->target, sheep) < 1;
    ai->pinned_plans = pinned ? ai->pinned_plans + 1 : 0;
    if (ai->pinned_plans > PINNED_PLANS && ai->yielding_plans == 0) {
        ai->yielding_plans = PINNED_PLANS + random_below(&ai->random, 3 * PINNED_PLANS);
    }
    ai->yielding_plans = max_int(ai->yielding_plans - 1, 0);
    return ai->yielding_plans > 0;
}

/* Returns the direction of the push. In the classic models, whose results must not change, the bot
 * stands at a set distance behind its one sheep. */
static Vec2 take_post(BotAi *ai, Vec2 self, const BotPerception *view, const SeenSheep *target,
                      bool yielding)
{
    const Vec2 sheep = target->position;
    if (yielding) {
        const Vec2 push = vec2_unit(vec2_sub(sheep, self));
        ai->post = choose_post(view->walls, self, sheep, push, yielding_standoff);
        return push;
    }
    if (view->is_classic) {
        const Vec2 push = push_direction(view, target);
        ai->post = choose_post(view->walls, self, sheep, push,
                               patient_standoff +
                                   (impatient_standoff - patient_standoff) * ai->impatience);
        return push;
    }
    const Mob mob = mob_survey(view, target, ai->impatience);
    ai->post = mob_choose_post(&mob, view, self);
    ai->honks =
        (mob.size >= LEAST_HORN_MOB || !pathfinder_connects(view->pathfinder, self, sheep)) &&
        mob_needs_horn(&mob, view, self);
    return vec2_unit(vec2_sub(sheep, ai->post));
}

/* A search is costly, so a path is reused until half of it is driven. One that doubles back can
 * hold the bot turning on the spot. */
static bool can_reuse_path(const BotAi *ai, const Excavator *self, const BotPerception *view,
                           bool same_target)
{
    if (ai->path_progress >= ai->path.count / 2 || ai->backing_ticks > 0) {
        return false;
    }
    if (view->is_classic) {
        return same_target && ai->path.count == PATH_MAX_POINTS;
    }
    const float slack = path_slack * vec2_distance(self->position, ai->post);
    return vec2_distance(ai->path_goal, ai->post) < slack &&
           (vec2_length(self->velocity) > 1 || ai->plans % WIDE_LOOK_PLANS > 0);
}

static void herd(BotAi *ai, const Excavator *self, const BotPerception *view,
                 const SeenSheep *target)
{
    Way way = routes_way(view->routes, target->tribe, target->position);
    bool same_target = ai->has_target && vec2_distance(ai->target, target->position) < mob_radius;
    bool pushing = vec2_distance(self->position, target->position) < 2 * patient_standoff;
    bool stuck = same_target && pushing && way.distance > ai->target_distance - 0.2F;
    ai->impatience = clamp_float(ai->impatience + (stuck ? 0.06F : -0.08F), 0, 1);
    bool yielding = is_yielding(ai, view->walls, target->position, stuck);
    ai->has_target = true;
    ai->target = target->position;
    ai->target_distance = way.distance;

    const Vec2 push = take_post(ai, self->position, view, target, yielding);

    if (can_go_straight(ai, self, view, push)) {
        ai->path.count = 0;
    } else if (!can_reuse_path(ai, self, view, same_target)) {
        find_path(ai, self, view);
    }
}

/* With nothing to herd, it drives from one sheep to another. */
static void roam(BotAi *ai, const Excavator *self, const BotPerception *view)
{
    bool arrived = vec2_distance(self->position, ai->post) < 2 * EXCAVATOR_RADIUS;
    if (!ai->has_target || arrived || ai->backing_ticks > 0) {
        ai->has_target = view->sheep_count > 0;
        ai->post = ai->has_target
                       ? view->sheep[random_below(&ai->random, view->sheep_count)].position
                       : self->position;
    }
    ai->path.count = 0;
}

void bot_ai_plan(BotAi *ai, const Excavator *self, const BotPerception *view)
{
    /* Jittered, so that bots do not all plan in the same tick. */
    ai->ticks_to_plan = PLAN_TICKS - 1 + random_below(&ai->random, 3);
    ai->honks = false;
    const SeenSheep *target = NULL;
    if (view->routes && !view->is_classic && ai->plans++ % WIDE_LOOK_PLANS > 0) {
        target = choose_target(ai, self->position, view, close_look);
    }
    if (view->routes && !target) {
        target = choose_target(ai, self->position, view, INFINITY);
    }
    if (target) {
        herd(ai, self, view, target);
    } else {
        roam(ai, self, view);
    }
}

/* A point a few metres along the path that can be driven to in a straight line. */
static Vec2 look_ahead(BotAi *ai, Vec2 position, const Walls *walls)
{
    const Path *path = &ai->path;
    if (path->count == 0) {
        return ai->post;
    }
    while (ai->path_progress + 1 < path->count &&
           vec2_distance(position, path->points[ai->path_progress + 1]) <=
               vec2_distance(position, path->points[ai->path_progress])) {
        ai->path_progress++;
    }
    int ahead = min_int(ai->path_progress + 5, path->count - 1);
    while (ahead > ai->path_progress + 1 &&
           !walls_path_is_clear(walls, position, path->points[ahead], EXCAVATOR_RADIUS - 0.3F,
                                NO_TRIBES)) {
        ahead--;
    }
    return path->points[ahead];
}

/* Backs off for a moment when the tracks turn and the excavator does not move. */
static bool is_backing(BotAi *ai, const Excavator *self)
{
    float track_speed = (self->left_track + self->right_track) / 2;
    bool stalled = track_speed > 0.5F && vec2_length(self->velocity) < 0.25F * track_speed;
    ai->stalled_ticks = stalled ? ai->stalled_ticks + 1 : 0;
    if (ai->stalled_ticks > STALL_TICKS && ai->backing_ticks == 0) {
        ai->backing_ticks = 2 * PLAN_TICKS + random_below(&ai->random, PLAN_TICKS);
        ai->backing_steer = random_between(&ai->random, -1, 1);
    }
    ai->backing_ticks = max_int(ai->backing_ticks - 1, 0);
    return ai->backing_ticks > 0;
}

Controls bot_ai_drive(BotAi *ai, const Excavator *self, const Walls *walls)
{
    ai->ticks_to_plan--;
    if (!ai->has_target) {
        return (Controls){0};
    }
    if (is_backing(ai, self)) {
        return (Controls){.drive = -CONTROL_FULL, .steer = excavator_lever(ai->backing_steer)};
    }

    Vec2 offset = vec2_sub(look_ahead(ai, self->position, walls), self->position);
    float distance = vec2_distance(self->position, ai->post);
    if (distance < 1.5F) {
        offset = vec2_sub(ai->target, self->position);
    }
    float turn = wrap_angle(vec2_angle(offset) - self->heading);
    float speed = ai->path.count > 2 ? 0.4F + distance / 6 : distance / 4;
    return (Controls){
        .drive = excavator_lever(min_float(speed, 1) * max_float(1 - fabsf(turn) / 1.2F, 0)),
        .steer = excavator_lever(2.5F * turn),
        .horn = ai->honks,
    };
}
