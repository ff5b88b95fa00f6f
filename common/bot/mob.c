#include "bot/mob.h"

enum { TARGET_TURNS = 4, REAR_TURNS = 2, POST_RINGS = 3 };

static const float mob_reach = 18;      /* from the target */
static const float rear_spreads = 1.4F; /* standard deviations from the centre to the rear */

/* A sheep's weight is 1 if it is as far from home as the target. */
static const float lead_discount = 0.04F; /* the fraction lost for each metre nearer */
static const float target_weight = 1.2F;
static const float impatient_weight = 0.12F; /* added to the target's, for each sheep */

static const float own_way = 0.15F;  /* a sheep's own route, against the mean of the mob's */
static const float gathering = 0.1F; /* the wish inwards, for each metre from the centre */

static const float nearest_post = 2;
static const float ring_spacing = 4;
static const float push_range = 1.2F; /* in fear radii */
static const float saturation = 2.4F; /* a push is at its full strength over much of that range */

/* On the scale of `worth`. */
static const float stray_cost = 0.35F;    /* of pushing a sheep off its way */
static const float driving_cost = 0.004F; /* of each metre to the post */
static const float horn_worth = 0.25F;

/* Fills in the positions, and each sheep's own way as its wish. `leads` are in metres. */
static Mob sample_mob(const BotPerception *view, const SeenSheep *target, float leads[MOB_SAMPLE])
{
    Vec2 near[BOT_MAX_SHEEP + 1];
    near[0] = target->position;
    Mob mob = {.tribe = target->tribe, .size = 1};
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
        weights[i] = i == 0 ? target_weight + impatient_weight * impatience * (float)mob.count
                            : expf(-lead_discount * leads[i]);
        total += weights[i];
        centre = vec2_mul_add(centre, 1 / (float)mob.count, mob.positions[i]);
        homewards = vec2_add(homewards, mob.wishes[i]);
    }
    mob.homewards = vec2_unit(homewards);
    float variance = 0;
    for (int i = 0; i < mob.count; i++) {
        const float ahead = vec2_dot(vec2_sub(mob.positions[i], centre), mob.homewards);
        variance += ahead * ahead / (float)mob.count;
        const Vec2 inwards = vec2_cap(vec2_scale(vec2_sub(centre, mob.positions[i]), gathering), 1);
        const Vec2 onwards = vec2_lerp(mob.homewards, mob.wishes[i], own_way);
        mob.wishes[i] = vec2_scale(vec2_add(onwards, inwards), weights[i] / total);
    }
    mob.rear = vec2_mul_add(centre, -rear_spreads * sqrtf(variance), mob.homewards);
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

typedef struct Post {
    Vec2 position;
    float score;
} Post;

/* Tries a fan of points behind `pushed`. Each must be on its side of any fence, unless the
 * excavator cannot get there. */
static void try_fan(Post *best, const Mob *mob, const BotPerception *view, Vec2 self, Vec2 pushed,
                    Vec2 direction, int turns)
{
    const float range = push_range * max_float(view->fear_radius, nearest_post + ring_spacing);
    const bool is_in_reach = pathfinder_connects(view->pathfinder, self, pushed);
    for (int turn = -turns; turn <= turns; turn++) {
        const Vec2 back = vec2_from_angle(vec2_angle(direction) + PI + (float)turn * (PI / 8));
        for (int ring = 0; ring < POST_RINGS; ring++) {
            const Vec2 post = vec2_mul_add(pushed, nearest_post + ring_spacing * (float)ring, back);
            const float score = worth(mob, post, range) - driving_cost * vec2_distance(self, post);
            if (score > best->score &&
                walls_clearance(view->walls, post, EXCAVATOR_RADIUS, NO_TRIBES) >=
                    EXCAVATOR_RADIUS &&
                pathfinder_connects(view->pathfinder, self, post) &&
                (!is_in_reach || walls_path_is_clear(view->walls, pushed, post, 0, NO_TRIBES))) {
                *best = (Post){post, score};
            }
        }
    }
}

Vec2 mob_choose_post(const Mob *mob, const BotPerception *view, Vec2 self)
{
    Post best = {mob->positions[0], -INFINITY};
    try_fan(&best, mob, view, self, mob->positions[0], mob->wishes[0], TARGET_TURNS);
    if (!isinf(routes_way(view->routes, mob->tribe, mob->rear).distance)) {
        try_fan(&best, mob, view, self, mob->rear, mob->homewards, REAR_TURNS);
    }
    return best.position;
}

bool mob_needs_horn(const Mob *mob, const BotPerception *view, Vec2 self)
{
    return view->fear_radius > 0 && worth(mob, self, 2 * view->fear_radius) > horn_worth;
}
