#include "bot/bot_bucket.h"

enum {
    PLAN_TICKS = 10,
    LAST_STRAYS = 10,
    MAX_STUCK_COMPANY = 2,
    FETCH_TICKS = 25 * TICK_RATE,
    HERD_TICKS = 40 * TICK_RATE,
};

static const float herding_boom = 0.35F; /* as far out as the bucket goes without creeping */
static const float creep_range = 16;
static const float company_radius = 11;
static const float least_carry = 15;  /* a sheep nearer home than this is pushed in */
static const float slowest_carry = 1; /* m/s; any slower, and there is no way through */

static bool pays(const BotAi *ai, const BotPerception *view)
{
    if (view->fear_radius == 0) {
        return true;
    }
    int out = 0;
    int company = -1; /* the target counts itself */
    for (const SeenSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        if (tribes_agree(ai->tribe, sheep->tribe)) {
            out++;
            company += vec2_distance(sheep->position, ai->target) < company_radius;
        }
    }
    const bool is_stuck = ai->impatience >= 1 || ai->yielding_plans > 0;
    return company >= 0 && ai->target_distance > least_carry &&
           ((company == 0 && out <= LAST_STRAYS) || (is_stuck && company <= MAX_STUCK_COMPANY));
}

/* Straight at the point if the way is clear to within `standoff` of it, or else by a path. */
static void head_for(BotAi *ai, const Excavator *self, const BotPerception *view, Vec2 point,
                     float standoff)
{
    const Vec2 back = vec2_sub(self->position, point);
    const Vec2 near = vec2_mul_add(point, min_float(standoff, vec2_length(back)), vec2_unit(back));
    const Vec2 reach = vec2_mul_add(near, -EXCAVATOR_RADIUS - 0.4F, vec2_unit(back));
    ai->has_target = true;
    ai->honks = false;
    ai->target = ai->post = point;
    ai->path.count = ai->path_progress = 0;
    if (ai->backing_ticks > 0 ||
        !walls_path_is_clear(view->walls, self->position, near, EXCAVATOR_RADIUS - 0.3F,
                             NO_TRIBES) ||
        !walls_path_is_clear(view->walls, near, reach, 0, NO_TRIBES)) {
        pathfinder_clear(view->pathfinder);
        for (int i = 0; i < view->other_count; i++) {
            if (vec2_length(view->others[i].velocity) < 1) {
                pathfinder_block(view->pathfinder, view->others[i].position);
            }
        }
        pathfinder_find(view->pathfinder, self->position, point, PATH_CAREFUL_WEIGHT, &ai->path);
    }
}

static void plan_carry(BotBucket *bucket, BotAi *ai, const Excavator *self,
                       const BotPerception *view, Tribe load)
{
    const House *house = map_nearest_house(view->walls->map, self->position, load);
    const float to_go = routes_way(view->routes, load, self->position).distance;
    if (!bucket->was_loaded) {
        bucket->patience_ticks =
            isinf(to_go) ? 0 : FETCH_TICKS + (int)(to_go / slowest_carry * TICK_RATE);
    }
    ai->ticks_to_plan = PLAN_TICKS;
    if (house) {
        head_for(ai, self, view, house->position, house->radius + 2);
    }
}

void bot_bucket_plan(BotBucket *bucket, BotAi *ai, const Excavator *self, const BotPerception *view,
                     BucketState state, Tribe load)
{
    if (bucket_is_loaded(state)) {
        plan_carry(bucket, ai, self, view, load);
        bucket->was_loaded = true;
        bucket->is_fetching = false;
        return;
    }
    bucket->was_loaded = false;
    const Vec2 last_target = ai->target;
    /* Only a plan that herds sets this again. Starting afresh, it never takes a fetch for a push
     * that is stuck. */
    ai->target_distance = bucket->is_fetching ? INFINITY : ai->target_distance;
    bot_ai_plan(ai, self, view);
    const bool carries_on = bucket->is_fetching && vec2_distance(last_target, ai->target) < 3;
    const bool is_herding = ai->has_target && !isinf(ai->target_distance);
    bucket->is_fetching =
        is_herding && bucket->herding_ticks == 0 && (carries_on || pays(ai, view));
    if (bucket->is_fetching) {
        head_for(ai, self, view, ai->target, 2.5F);
    }
    if (!carries_on) {
        bucket->patience_ticks = FETCH_TICKS;
    }
}

Controls bot_bucket_drive(BotBucket *bucket, const BotAi *ai, const Excavator *self,
                          BucketState state, Controls controls)
{
    const bool is_loaded = bucket_is_loaded(state);
    const bool creeps = !is_loaded && bucket->is_fetching &&
                        vec2_distance(self->position, ai->target) < creep_range;
    bucket->herding_ticks = max_int(bucket->herding_ticks - 1, 0);
    if ((is_loaded || creeps) && --bucket->patience_ticks <= 0) {
        bucket->herding_ticks = HERD_TICKS;
    }
    const bool lowers = is_loaded ? state == BUCKET_AT_HOUSE || bucket->herding_ticks > 0
                                  : creeps && state != BUCKET_READY;
    const float boom = lowers ? 0 : is_loaded ? 1 : herding_boom;
    controls.lift = excavator_lever(20 * (boom - self->boom));
    return controls;
}
