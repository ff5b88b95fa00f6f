/* Sheep that move like the animal. Calm, they graze. Frightened, they make for each other and
 * then leave together. Fright rises as an excavator comes closer and faster, spreads, and fades.
 *
 * A sheep walks the way it faces, turns at a limited rate and queues behind the one in front,
 * which is what keeps bodies from overlapping or shaking. It remembers its fright and its pace.
 *
 * Once in LOOK_TICKS a sheep looks round. Only then does a calm one steer, and only then does any
 * take in its neighbours' fright and what is far away, which it remembers as its outlook. A calm
 * one's outlook is the velocity that it wants. Threats and bodies are felt in every tick. */
#include "flock/contact.h"
#include "flock/models/sheep_grazing.h"

enum { WHIM_BITS = 5 }; /* a whim lasts about 1 s */

enum { LOOK_TICKS = 10 };
_Static_assert(GRAZE_TICKS % LOOK_TICKS == 0, "a sheep plans its grazing as it looks round");

static const float brisk = 1.1F * WALK_SPEED;
static const float fright_rise = 2.5F;    /* a second */
static const float panic = 1.6F;          /* only a horn frightens past 1, and up to this */
static const float fright_lost = 0.13F;   /* the fraction lost in passing to a neighbour */
static const float queue_seconds = 0.12F; /* the time gap kept to the sheep in front */
static const float safe_company = 55;     /* this many neighbours halve the urge to bunch */
static const float side_pull = 0.12F;     /* for each metre that the neighbours' centre is aside */
static const float stream_pull = 0.03F;   /* more of the same, which no crowd weakens */
static const float whim_fraction = 0.8F;  /* of a frightened sheep's wish */

/* In fear radii. */
static const float bucket_range = 0.7F;
static const float horn_range = 2;
static const float lookout_range = NEAR_FEAR_RADII;

typedef struct Threat {
    Floats level; /* the fright that it would cause */
    Vecs away;
} Threat;

LANES_INLINE void feel(const Block *sheep, Threat *threat, Vec2 source, Vec2 velocity, float range,
                       float strength, float most)
{
    if (!box_contains(box_grow(sheep->box, range), source)) {
        return;
    }
    Vecs offset = minus(sheep->position, all_vecs(source));
    Vecs away = unit(offset);
    Floats closeness = larger(1 - length(offset) / range, all(0));
    Floats closing = clamp(dot(all_vecs(velocity), away) / EXCAVATOR_SLOWEST_TOP_SPEED, 0, 1);
    Floats level = strength * closeness * (1 + closing);
    Floats felt = level * (0.85F + 0.3F * trait(sheep, NERVE));
    threat->level = larger(threat->level, smaller(felt, all(most)));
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
        feel(sheep, &threat, it->position, it->velocity, fear.radius, fear.weight, 1);
        feel(sheep, &threat, excavator_bucket(it), it->velocity, fear.radius * bucket_range,
             fear.weight * 0.95F, 1);
        if (excavator_is_honking(it)) {
            feel(sheep, &threat, it->position, (Vec2){0, 0}, fear.radius * horn_range,
                 fear.weight * 2.5F, panic);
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

/* The fright that a sheep takes from its neighbours. It carries farther in a packed mob, so the
 * front moves when the back is pushed. */
LANES_INLINE Floats caught_fright(const Neighbours *near)
{
    Floats packing = to_floats(near->flow_count) / 18;
    return near->alarm - (near->alarm + 0.2F) * fright_lost / (1 + packing * packing);
}

/* Fades the fright, or raises it towards `stimulus`, which has had `ticks` to act. */
LANES_INLINE Floats next_fright(const Block *sheep, Floats stimulus, float ticks)
{
    Floats fright = sheep->memory.x;
    Floats faded = fright - sheep->step->rules->decay * TICK_DT;
    Floats risen = smaller(stimulus, fright + fright_rise * TICK_DT * ticks);
    return larger(larger(faded, risen), all(0));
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

    /* It may follow closer behind sheep that are moving on. */
    Floats room = larger(root(near->gap_ahead) - BODY_WIDTH, all(0)) / queue_seconds +
                  0.7F * larger(dot(near->flow, sheep->heading), all(0));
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
    /* Inertia: above a walk, a change of velocity takes a few ticks. */
    const Floats fastest = larger(dot(velocity, velocity), dot(sheep->velocity, sheep->velocity));
    sheep->velocity = pick_vecs(less(fastest, all(brisk * brisk)), velocity,
                                weigh_in(sheep->velocity, 0.4F, minus(velocity, sheep->velocity)));
}

/* Cohesion. It is zero near the neighbours' centre, and weakens in a crowd, or the front of a large
 * mob would keep turning back into it. What is left pulls only sideways, into streams. */
LANES_INLINE Vecs bunch(const Block *sheep, Vecs centre, Ints count)
{
    const Floats loner = trait(sheep, LONER);
    const Floats content_within = 1.8F + 3.3F * loner * loner;
    const Floats urge = clamp((length(centre) - content_within) * 0.8F, 0, 3);
    const Floats company = to_floats(count) / safe_company;
    const Vecs aside = minus(centre, times(dot(centre, sheep->heading), sheep->heading));
    const Vecs pull = weigh_in(times(urge, unit(centre)), side_pull, aside);
    return weigh_in(times(1 / (1 + company * company), pull), stream_pull, aside);
}

/* The sheep of a grid row look together, so that whole blocks can skip the ticks between. */
LANES_INLINE bool is_due(const Block *sheep, int period)
{
    const Tick tick = sheep->step->tick;
    return tick == 0 || (tick + sheep->row) % period == 0;
}

static void look_round(Block *sheep, const Neighbours *near, const Surroundings *around,
                       Mask frightened)
{
    const Mask calm = mask_not(frightened);
    const bool grazes = is_due(sheep, GRAZE_TICKS) && block_any(sheep, calm);
    if (!grazes && !block_any(sheep, frightened)) {
        return;
    }
    Ints count;
    const Vecs centre = neighbours_sense_far(sheep, &count);
    if (grazes) {
        sheep->outlook = grazing_plan(sheep, calm, near, centre, around);
    }
    if (block_any(sheep, frightened)) {
        const Rules *rules = sheep->step->rules;
        Vecs outlook =
            weigh_in(keep_distance(sheep), rules->cohesion.weight, bunch(sheep, centre, count));
        outlook = weigh_in(
            outlook, rules->alignment.weight / max_float(rules->speed / 2, WALK_SPEED), near->flow);
        sheep->outlook = pick_vecs(frightened, outlook, sheep->outlook);
    }
}

/* Where a frightened sheep wants to go. Its whim is in proportion to that wish, so it follows its
 * neighbours as closely in the depth of a mob as at its rear. */
LANES_INLINE Vecs flight(const Block *sheep, const Threat *threat, Bits moment)
{
    const Vecs wish = plus(cap(times(all(2), threat->away), 1), sheep->outlook);
    return plus(wish, times(whim_fraction * length(wish), whim(sheep, moment)));
}

/* Away from solids. A frightened sheep beside one also takes the way home along it, and does not
 * shy from what stands on either side of that way. */
LANES_INLINE Vecs skirt(const Block *sheep, const Surroundings *around, Floats alert)
{
    const float radius = max_float(sheep->step->rules->avoid.radius, VEC2_TINY);
    const Floats hemmed = 1 - around->wall_distance / radius;
    const Vecs way = homewards(sheep, less(all(0), hemmed * alert));
    const Vecs away = minus(around->avoid, times(smaller(dot(around->avoid, way), all(0)), way));
    return plus(times(hemmed, away), times(alert * smaller(hemmed * 3, all(1.2F)), way));
}

LANES_INLINE void choose_way(Block *sheep, const Neighbours *near, const Surroundings *around,
                             const Threat *threat)
{
    const Rules *rules = sheep->step->rules;
    const Floats fright = sheep->memory.x;
    const Mask frightened = less(all(0), fright);
    const Floats alert = smaller(fright * 6, all(1));
    const Bits moment = epoch_of(sheep, WHIM_BITS);

    Vecs wish = times(1 - alert, pick_vecs(frightened, sheep->heading, unit(sheep->outlook)));
    wish = plus(wish, times(alert, flight(sheep, threat, moment)));
    wish = plus(wish, times(rules->separation.weight * (0.2F + alert), cap(near->push, 2)));
    wish = weigh_in(wish, rules->goal.weight, around->goal);
    wish = weigh_in(wish, rules->avoid.weight, skirt(sheep, around, alert));

    const Floats bolting = clamp(4 * (fright - 1), 0, 1);
    const Floats legs = (0.85F + 0.15F * trait(sheep, LEGS)) *
                        (0.6F + 0.65F * quirk(sheep, HURRY, moment) + 0.3F * bolting);
    const Floats urgency = smaller(larger(length(wish), threat->level + bolting), all(1));
    const Floats fleeing = rules->speed * legs * smaller(fright * 1.85F, all(1)) * urgency;
    walk(sheep, near, wish, pick(frightened, fleeing, length(sheep->outlook)));
}

/* Steers the sheep that are `awake` or take fright. The others carry on exactly as in a block that
 * is skipped, or the result would depend on the vector width. */
__attribute__((noinline)) static void react(Block *sheep, const Surroundings *around,
                                            const Threat *threat, Floats lure, Mask awake)
{
    const bool looks_round = is_due(sheep, LOOK_TICKS);
    const Mask was_frightened = less(all(0), sheep->memory.x);
    const Floats felt = next_fright(sheep, larger(threat->level, lure), 1);
    Neighbours near;
    if (looks_round) {
        near = neighbours_sense(sheep, WANTS_PUSH | WANTS_BODIES);
        sheep->memory.x = larger(felt, next_fright(sheep, caught_fright(&near), LOOK_TICKS));
    } else {
        near = neighbours_sense(sheep, WANTS_PUSH | WANTS_BODIES | WANTS_CLOSE);
        sheep->memory.x = felt;
    }
    const Mask frightened = less(all(0), sheep->memory.x);
    sheep->outlook = pick_vecs(frightened ^ was_frightened, (Vecs){0}, sheep->outlook);
    if (looks_round) {
        look_round(sheep, &near, around, frightened);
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

    /* A sheep that is faster than a walk runs, slows down, or is being shoved. */
    const Mask hurried = less(all(brisk * brisk), dot(sheep->velocity, sheep->velocity));
    const Mask awake =
        is_due(sheep, LOOK_TICKS) ? mask_not((Mask){0}) : hurried | less(all(0), sheep->memory.x);
    if (block_any(sheep, awake | less(all(0), larger(threat.level, lure)))) {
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
