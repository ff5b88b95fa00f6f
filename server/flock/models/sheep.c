/* Sheep that move like the animal. Calm, they graze. Frightened, they make for each other and
 * then leave together. Fright rises as an excavator comes closer and faster, spreads, and fades.
 *
 * A sheep walks the way it faces, turns at a limited rate and queues behind the one in front,
 * which is what keeps bodies from overlapping or shaking. It remembers its fright and its pace.
 *
 * Once in LOOK_TICKS a sheep looks round. Only then does a calm one steer, and only then does a
 * frightened one take in what is far away, which it remembers as its outlook. Fright is felt and
 * passed on in every tick. */
#include "flock/contact.h"
#include "flock/kernel/neighbours.h"
#include "flock/kernel/surroundings.h"

enum { GRAZE_BOUT_BITS = 7, WHIM_BITS = 5 }; /* a grazing bout lasts about 4 s, and a whim 1 s */

enum { LOOK_TICKS = 6 };

/* Salts for each sheep's random values, which last for life, a bout or a whim. */
enum { NERVE, LEGS, LONER, PHASE, WALKS, HURRY, WHIM_X, WHIM_Y, QUIRKS };

static const float walk_speed = 0.15F;
static const float walking_fraction = 0.25F;
static const float fright_rise = 2.5F;    /* a second */
static const float fright_lost = 0.13F;   /* the fraction lost in passing to a neighbour */
static const float queue_seconds = 0.12F; /* the time gap kept to the sheep in front */
static const float safe_company = 55;     /* this many neighbours halve the urge to bunch */

/* In fear radii. */
static const float bucket_range = 0.7F;
static const float horn_range = 2;
static const float lookout_range = NEAR_FEAR_RADII;

typedef struct Threat {
    Floats level; /* 0 to about 1 */
    Vecs away;
} Threat;

/* A number from 0 to 1 that this sheep keeps for as long as `epoch` stays the same. */
LANES_INLINE Floats quirk(const Block *sheep, unsigned which, Bits epoch)
{
    return block_random(sheep, epoch * QUIRKS + which);
}

LANES_INLINE Floats trait(const Block *sheep, unsigned which)
{
    return quirk(sheep, which, (Bits){0});
}

LANES_INLINE void feel(const Block *sheep, Threat *threat, Vec2 source, Vec2 velocity, float range,
                       float strength)
{
    if (!box_contains(box_grow(sheep->box, range), source)) {
        return;
    }
    Vecs offset = minus(sheep->position, all_vecs(source));
    Vecs away = unit(offset);
    Floats closeness = larger(1 - length(offset) / range, all(0));
    Floats closing = clamp(dot(all_vecs(velocity), away) / EXCAVATOR_SLOWEST_TOP_SPEED, 0, 1);
    Floats level = strength * closeness * (1 + closing);
    threat->level = larger(threat->level, level);
    threat->away = plus(threat->away, times(level, away));
}

LANES_INLINE const Excavator *near_excavator(const Block *sheep, int near)
{
    return &sheep->step->herders.excavators[sheep->near_excavators.indices[near]];
}

LANES_INLINE Threat sense_threat(const Block *sheep)
{
    const Rule fear = sheep->step->rules->fear;
    const Box in_range = box_grow(sheep->box, fear.radius * horn_range + 2 * EXCAVATOR_RADIUS + 1);
    Threat threat = {0};
    for (int i = 0; i < sheep->near_excavators.count && fear.radius > 0; i++) {
        const Excavator *it = near_excavator(sheep, i);
        if (!box_contains(in_range, it->position)) {
            continue;
        }
        feel(sheep, &threat, it->position, it->velocity, fear.radius, fear.weight);
        feel(sheep, &threat, excavator_bucket(it), it->velocity, fear.radius * bucket_range,
             fear.weight * 0.95F);
        if (excavator_is_honking(it)) {
            feel(sheep, &threat, it->position, (Vec2){0, 0}, fear.radius * horn_range,
                 fear.weight * 1.5F);
        }
    }
    return threat;
}

/* Away from excavators out of fear range too, for a sheep frightened by others. */
LANES_INLINE Vecs keep_distance(const Block *sheep)
{
    const Rule fear = sheep->step->rules->fear;
    Vecs away = {0};
    for (int i = 0; i < sheep->near_excavators.count && fear.radius > 0; i++) {
        Vecs offset = minus(sheep->position, all_vecs(near_excavator(sheep, i)->position));
        Floats closeness = larger(1 - length(offset) / (fear.radius * lookout_range), all(0));
        away = plus(away, times(closeness * closeness * fear.weight, unit(offset)));
    }
    return cap(times(all(5), away), 0.7F);
}

LANES_INLINE Floats next_fright(const Block *sheep, const Neighbours *near, Floats stimulus)
{
    /* Fright carries farther in a packed mob, so its front moves when its back is pushed. */
    Floats packing = to_floats(near->flow_count) / 18;
    Floats caught = near->alarm - (near->alarm + 0.2F) * fright_lost / (1 + packing * packing);
    Floats fright = sheep->memory.x;
    Floats faded = fright - sheep->step->rules->decay * TICK_DT;
    Floats risen = smaller(larger(stimulus, caught), fright + fright_rise * TICK_DT);
    return clamp(larger(faded, risen), 0, 1);
}

/* Against a fence, sheep follow the flow field: along the fence and through the gate. */
static Vecs homewards(const Block *sheep, Mask wanted)
{
    Vecs way = {0};
    unsigned lanes = sheep->step->routes ? mask_bits(wanted) & sheep->live : 0;
    for (; lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        Vec2 position = {sheep->position.x[lane], sheep->position.y[lane]};
        Way found = routes_way(sheep->step->routes, (Tribe)sheep->tribe[lane], position);
        way.x[lane] = found.direction.x;
        way.y[lane] = found.direction.y;
    }
    return way;
}

LANES_INLINE Vecs whim(const Block *sheep, Bits epoch)
{
    return (Vecs){2 * quirk(sheep, WHIM_X, epoch) - 1, 2 * quirk(sheep, WHIM_Y, epoch) - 1};
}

/* Turns towards `wish`, then goes as fast as it wants to, can, and has room to. */
LANES_INLINE void walk(Block *sheep, const Neighbours *near, Vecs wish, Floats speed)
{
    const Rules *rules = sheep->step->rules;
    const Vecs facing = sheep->heading;
    const Vecs direction = unit_or(wish, facing);
    Vecs eased = unit_or(plus(facing, times(smaller(speed, all(0.3F)), direction)), facing);
    Mask behind = less(dot(facing, direction), all(0)) & less(all(0.3F), speed);
    sheep->heading =
        turn_towards(facing, pick_vecs(behind, direction, eased), sheep->step->turn_limit);

    Floats room = larger(root(near->gap_ahead) - BODY_WIDTH, all(0)) / queue_seconds;
    room = pick(less(near->gap_ahead, all(SHEEP_LEAST_SIGHT * SHEEP_LEAST_SIGHT)), room, speed);
    speed = smaller(speed * clamp(0.6F + 0.6F * dot(sheep->heading, direction), 0, 1), room);
    const float change = rules->max_acceleration * TICK_DT;
    Floats pace = sheep->memory.y;
    pace = larger(smaller(speed, pace + change), pace - 3 * change);
    sheep->memory.y = pace;

    /* Six bodies can press on one, so a stiffer shove would oscillate. */
    Vecs shove = cap(times(all(0.09F * TICK_RATE), near->overlap), 3);
    shove = pick_vecs(less(dot(shove, shove), all(0.02F * 0.02F)), (Vecs){0}, shove);
    Vecs velocity = cap(plus(times(pace, sheep->heading), shove), rules->speed);
    /* Inertia: a change of velocity takes a few ticks. */
    sheep->velocity =
        pick_vecs(is_zero(velocity) & less(length(sheep->velocity), all(walk_speed / 2)), velocity,
                  weigh_in(sheep->velocity, 0.4F, minus(velocity, sheep->velocity)));
}

/* Cohesion. It is zero near the neighbours' centre, and weakens in a crowd, or the front of a large
 * mob would keep turning back into it. */
LANES_INLINE Vecs bunch(Block *sheep)
{
    Ints count;
    Vecs centre = neighbours_sense_far(sheep, &count);
    Floats loner = trait(sheep, LONER);
    Floats content_within = 1.8F + 3.3F * loner * loner;
    Floats urge = clamp((length(centre) - content_within) * 0.8F, 0, 3);
    Floats company = to_floats(count) / safe_company;
    return times(urge / (1 + company * company), unit(centre));
}

/* The sheep of a grid row look together, so that whole blocks can skip the ticks between. */
LANES_INLINE bool looks_round(const Block *sheep)
{
    const Tick tick = sheep->step->tick;
    return tick == 0 || (tick + sheep->row) % LOOK_TICKS == 0;
}

static void look_round(Block *sheep, Mask frightened)
{
    sheep->outlook = (Vecs){0};
    if (block_any(sheep, frightened)) {
        const float weight = sheep->step->rules->cohesion.weight;
        sheep->outlook = pick_vecs(frightened, weigh_in(keep_distance(sheep), weight, bunch(sheep)),
                                   sheep->outlook);
    }
}

/* Where a calm sheep wants to go: onwards, and out to fresh grass if it has close company. */
LANES_INLINE Vecs browse(const Block *sheep, Vecs push, Bits epoch)
{
    return plus(plus(sheep->heading, whim(sheep, epoch)), push);
}

/* Where a frightened sheep wants to go. */
LANES_INLINE Vecs flight(const Block *sheep, const Neighbours *near, const Threat *threat,
                         Floats hemmed, Bits epoch)
{
    const Rules *rules = sheep->step->rules;
    Vecs wish = plus(cap(times(all(2), threat->away), 1), sheep->outlook);
    wish = weigh_in(wish, rules->alignment.weight / max_float(rules->speed / 2, walk_speed),
                    near->flow);
    wish = weigh_in(wish, 1.45F, whim(sheep, epoch));
    Vecs way_out = homewards(sheep, less(all(0), hemmed * sheep->memory.x));
    return weigh_in(wish, rules->avoid.weight, times(smaller(hemmed * 3, all(1.2F)), way_out));
}

LANES_INLINE void choose_way(Block *sheep, const Neighbours *near, const Surroundings *around,
                             const Threat *threat)
{
    const Rules *rules = sheep->step->rules;
    const Floats fright = sheep->memory.x;
    const Floats alert = smaller(fright * 6, all(1));

    /* Each sheep has its own phase, so that they do not all change direction at once. */
    const Bits clock = (Bits)to_ints(trait(sheep, PHASE) * 4096) + (uint32_t)sheep->step->tick;
    const Bits bout = (clock >> GRAZE_BOUT_BITS) + 1;
    const Bits moment = (clock >> WHIM_BITS) + 1;
    const Floats hemmed = 1 - around->wall_distance / max_float(rules->avoid.radius, VEC2_TINY);
    const Vecs push = cap(near->push, 2);

    Vecs wish = times(1 - alert, browse(sheep, push, bout));
    wish = plus(wish, times(alert, flight(sheep, near, threat, hemmed, moment)));
    wish = weigh_in(wish, rules->separation.weight, push);
    wish = weigh_in(wish, rules->goal.weight, around->goal);
    wish = weigh_in(wish, rules->avoid.weight, times(hemmed, around->avoid));

    Floats grazing =
        pick(less(quirk(sheep, WALKS, bout), all(walking_fraction)), all(walk_speed), all(0));
    Floats legs =
        (0.85F + 0.15F * trait(sheep, LEGS)) * (0.7F + 0.5F * quirk(sheep, HURRY, moment));
    Floats running =
        rules->speed * legs * smaller(fright * 1.85F, all(1)) * smaller(length(wish), all(1));
    walk(sheep, near, wish, larger(running, grazing));
}

/* Steers the sheep that are `awake` or take fright. The others carry on exactly as in a block that
 * is skipped, or the result would depend on the vector width. */
__attribute__((noinline)) static void react(Block *sheep, const Surroundings *around,
                                            const Threat *threat, Floats lure, Mask awake)
{
    const Neighbours near = neighbours_sense(sheep, WANTS_PUSH | WANTS_BODIES);
    const Floats stimulus = larger(threat->level * (0.85F + 0.3F * trait(sheep, NERVE)), lure);
    sheep->memory.x = next_fright(sheep, &near, stimulus);
    const Mask frightened = less(all(0), sheep->memory.x);
    if (looks_round(sheep)) {
        look_round(sheep, frightened);
    }
    awake |= frightened;

    const Vecs velocity = sheep->velocity;
    const Vecs heading = sheep->heading;
    const Floats pace = sheep->memory.y;
    choose_way(sheep, &near, around, threat);
    sheep->velocity = pick_vecs(awake, sheep->velocity, velocity);
    sheep->heading = pick_vecs(awake, sheep->heading, heading);
    sheep->memory.y = pick(awake, sheep->memory.y, pace);
    sheep->shares_spot &= awake;

    /* Contact takes over where a stride could cross half of the gap to another sheep. */
    const Floats half_gap = (root(near.nearest) - CONTACT_SPACING) / 2;
    sheep->clearance =
        smaller(sheep->clearance, pick(awake, half_gap + CONTACT_RADIUS, all(INFINITY)));
}

static void steer(Block *sheep)
{
    const Rules *rules = sheep->step->rules;
    Surroundings around;
    surroundings_sense(sheep, &around);
    const Threat threat = sense_threat(sheep);
    const Floats lure = rules->follow == FOLLOW_POINTER
                            ? length(around.goal) * min_float(rules->goal.weight, 0.5F)
                            : all(0);

    /* A sheep that is faster than a walk is slowing down, or is being shoved. */
    const float brisk = 1.1F * walk_speed;
    const Mask hurried = less(all(brisk * brisk), dot(sheep->velocity, sheep->velocity));
    const Mask awake =
        looks_round(sheep) ? mask_not((Mask){0}) : hurried | less(all(0), sheep->memory.x);
    if (block_any(sheep, awake | less(all(0), larger(threat.level, lure))) ||
        neighbours_may_alarm(sheep)) {
        react(sheep, &around, &threat, lure, awake);
    }
}

const Model WIDE(model_sheep) = {
    .steer = steer,
    .has_memory = true,
    .grazes = true,
    .looks_far = true,
    .is_solid = true,
    .defaults =
        {
            .speed = 4,
            .view = 360,
            .max_turn = 270,
            .max_acceleration = 6,
            .inertia = 0,
            .decay = 0.125F,
            .cohesion = {0.9F, 11},
            .alignment = {0.6F, 4},
            .separation = {0.4F, 1.6F},
            .fear = {1, 14},
            .goal = {2, 12},
            .avoid = {1, 4},
        },
};
