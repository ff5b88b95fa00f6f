#include "bot/mob.h"

enum { POST_TURNS = 5, POST_RINGS = 3 };

static const float mob_reach = 18;          /* from the target */
static const float lead_discount = 0.12F;   /* of a sheep's weight, for each metre nearer home */
static const float impatient_weight = 0.4F; /* the target's, for each sheep of the mob */
static const float own_way = 0.15F;         /* a sheep's own route, against the mean of the mob's */
static const float gathering = 0.1F;        /* the wish inwards, for each metre from the centre */
static const float nearest_post = 3;
static const float ring_spacing = 3.6F;
static const float push_range = 1.2F;     /* in fear radii */
static const float saturation = 2.4F;     /* sheep flee no faster from nearer than this allows */
static const float stray_cost = 0.35F;    /* of pushing a sheep off its way */
static const float driving_cost = 0.004F; /* of each metre to the post */
static const float horn_worth = 0.44F;

/* Fills in the positions, and each sheep's own way as its wish. `leads` are in metres. */
static Mob sample_mob(const BotPerception *view, const SeenSheep *target, float leads[MOB_SAMPLE])
{
    Vec2 near[BOT_MAX_SHEEP + 1];
    near[0] = target->position;
    Mob mob = {.size = 1};
    for (const SeenSheep *sheep = view->sheep; sheep < view->sheep + view->sheep_count; sheep++) {
        const Vec2 offset = vec2_sub(sheep->position, target->position);
        if (vec2_dot(offset, offset) < mob_reach * mob_reach && sheep->tribe == target->tribe &&
            sheep != target) {
            near[mob.size++] = sheep->position;
        }
    }
    const float to_go = routes_way(view->routes, target->tribe, target->position).distance;
    const int samples = min_int(mob.size, MOB_SAMPLE);
    for (int i = 0; i < samples; i++) {
        const Vec2 position = near[i * mob.size / samples];
        const Way way = routes_way(view->routes, target->tribe, position);
        const bool is_fenced_off =
            fabsf(to_go - way.distance) > 3 * (vec2_distance(position, target->position) + 1);
        if (!is_fenced_off) {
            leads[mob.count] = max_float(to_go - way.distance, 0);
            mob.positions[mob.count] = position;
            mob.wishes[mob.count++] = way.direction;
        }
    }
    return mob;
}

Mob mob_survey(const BotPerception *view, const SeenSheep *target, float impatience)
{
    float leads[MOB_SAMPLE];
    Mob mob = sample_mob(view, target, leads);
    float weights[MOB_SAMPLE];
    float total = 0;
    Vec2 centre = {0, 0};
    Vec2 homewards = {0, 0};
    for (int i = 0; i < mob.count; i++) {
        weights[i] = i == 0 ? 2 + impatient_weight * impatience * (float)mob.count
                            : expf(-lead_discount * leads[i]);
        total += weights[i];
        centre = vec2_mul_add(centre, 1 / (float)mob.count, mob.positions[i]);
        homewards = vec2_add(homewards, mob.wishes[i]);
    }
    for (int i = 0; i < mob.count; i++) {
        const Vec2 inwards = vec2_cap(vec2_scale(vec2_sub(centre, mob.positions[i]), gathering), 1);
        const Vec2 onwards = vec2_lerp(vec2_unit(homewards), mob.wishes[i], own_way);
        mob.wishes[i] = vec2_scale(vec2_add(onwards, inwards), weights[i] / total);
    }
    return mob;
}

/* How well a fright at this point moves the mob as wished: about 1 at best. */
static float worth(const Mob *mob, Vec2 point, float range)
{
    float sum = 0;
    for (int i = 0; i < mob->count; i++) {
        const Vec2 away = vec2_sub(mob->positions[i], point);
        const float distance = vec2_length(away) + VEC2_TINY;
        const float along = vec2_dot(away, mob->wishes[i]) / distance;
        sum += clamp_float(saturation * (1 - distance / range), 0, 1) *
               (along - stray_cost * (vec2_length(mob->wishes[i]) - along));
    }
    return sum;
}

Vec2 mob_choose_post(const Mob *mob, const BotPerception *view, Vec2 self)
{
    const Vec2 target = mob->positions[0];
    const float range = push_range * max_float(view->fear_radius, 2 * nearest_post);
    const float behind = vec2_angle(mob->wishes[0]) + PI;
    Vec2 best = target;
    float best_score = -INFINITY;
    for (int turn = -POST_TURNS; turn <= POST_TURNS; turn++) {
        const Vec2 back = vec2_from_angle(behind + (float)turn * (PI / 9));
        for (int ring = 0; ring < POST_RINGS; ring++) {
            const Vec2 post = vec2_mul_add(target, nearest_post + ring_spacing * (float)ring, back);
            const float score = worth(mob, post, range) - driving_cost * vec2_distance(self, post);
            if (score > best_score &&
                walls_clearance(view->walls, post, EXCAVATOR_RADIUS, NO_TRIBES) >=
                    EXCAVATOR_RADIUS &&
                pathfinder_connects(view->pathfinder, self, post) &&
                (walls_path_is_clear(view->walls, target, post, 0, NO_TRIBES) ||
                 !pathfinder_connects(view->pathfinder, self, target))) {
                best = post;
                best_score = score;
            }
        }
    }
    return best;
}

bool mob_needs_horn(const Mob *mob, const BotPerception *view, Vec2 self)
{
    return view->fear_radius > 0 && worth(mob, self, 2 * view->fear_radius) > horn_worth;
}
