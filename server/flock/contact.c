#include "flock/contact.h"

#include "base/random.h"
#include "world/slide.h"

enum { MAX_PEERS = 16, MAX_PEER_CANDIDATES = 256 };

/* A move cut to less than this fraction has hit a wall head on. */
static const float head_on_fraction = 0.35F;

static Vec2 nudge(const Step *step, int slot)
{
    Random random = random_stream((uint64_t)step->tick, (uint64_t)step->now.id[slot]);
    float half = CONTACT_NUDGE / 2;
    Vec2 offset = {random_between(&random, -half, half), 0};
    offset.y = random_between(&random, -half, half);
    return offset;
}

/* The first hull that the move ends in, or -1. */
static int find_hull(const Slide *slide, Vec2 move, float margin)
{
    for (int i = 0; i < slide->disc_count; i++) {
        if (vec2_distance(move, vec2_sub(slide->discs[i], slide->position)) <
            EXCAVATOR_HULL + margin) {
            return i;
        }
    }
    return -1;
}

/* A driven excavator keeps more than its hull from walls and from other excavators, so the point
 * straight out from its centre is free. Parked ones stand wherever the scenario says, even in each
 * other, so the search goes on round the hull, to both sides, and then farther out. */
static Vec2 leave_hulls(const Slide *slide, Vec2 move)
{
    enum { TURNS = 16, RINGS = 3 };
    const int hull = find_hull(slide, move, CONTACT_SKIN);
    if (hull < 0) {
        return move;
    }
    const Vec2 centre = vec2_sub(slide->discs[hull], slide->position);
    const float straight_out = vec2_angle(vec2_sub(move, centre));
    for (int i = 0; i < TURNS * RINGS; i++) {
        const int ring = i / TURNS + 1;
        const int turn = (i % TURNS + 1) / 2 * (i % 2 ? 1 : -1);
        const Vec2 out = vec2_mul_add(centre, (float)ring * (EXCAVATOR_HULL + CONTACT_SKIN),
                                      vec2_from_angle(straight_out + (float)turn * 2 * PI / TURNS));
        if (find_hull(slide, out, CONTACT_SKIN / 2) < 0 &&
            walls_path_is_clear(slide->walls, slide->position, vec2_add(slide->position, out),
                                CONTACT_SKIN / 8, slide->who)) {
            return out;
        }
    }
    return move;
}

/* From 2/3 to 1. With equal radii, a corner would press sheep onto the same point. */
static float girth(int32_t id)
{
    return 1 - (float)((uint32_t)id * 0x9E3779B9U >> 8) * 0x1p-24F / 3;
}

static Slide slide_of(const Step *step, int slot)
{
    const float size = girth(step->now.id[slot]);
    return (Slide){
        .walls = step->walls,
        .who = TRIBE_BIT(step->now.tribe[slot]),
        .position = sheep_position(&step->now, slot),
        .radius = CONTACT_RADIUS * size,
        .discs = step->herders.centres,
        .disc_count = step->herders.count,
        .disc_radius = EXCAVATOR_HULL + CONTACT_RADIUS * size,
        .push_out = 0.06F * size,
    };
}

static Vec2 slide_classic(const Step *step, int slot, Vec2 wanted)
{
    const Slide slide = slide_of(step, slot);
    Vec2 move = wanted;
    if (!slide_move(&slide, &move)) {
        Slide squeezed = slide;
        squeezed.radius = CONTACT_SKIN;
        squeezed.disc_count = 0;
        squeezed.push_out = CONTACT_SKIN / 4;
        if (!slide_move(&squeezed, &move)) {
            move = (Vec2){0, 0};
        }
    }
    return leave_hulls(&slide, move);
}

/* The sheep within `range`. Those that it already overlaps, as at the start of a round, are left
 * for the model to shove apart. */
static int find_peers(const Step *step, Vec2 position, float range, Vec2 peers[MAX_PEERS])
{
    int count = 0;
    for (int image = 0; image < (step->wraps ? WRAP_IMAGES : 1); image++) {
        const Vec2 from = wrap_image(position, image, step->walls->map->size);
        GridSearch search = grid_search(step->grid, box_around(from, range));
        for (int i = 0, other;
             i < MAX_PEER_CANDIDATES && count < MAX_PEERS && (other = grid_next(&search)) >= 0;
             i++) {
            peers[count] = vec2_add(sheep_position(&step->now, other), vec2_sub(position, from));
            const float distance = vec2_distance(peers[count], position);
            count += distance > CONTACT_OVERLAP && distance < range;
        }
    }
    return count;
}

/* A solid sheep may always stand still, as no excavator drives onto it. So it never has to move
 * faster than it can run, nor into another sheep. */
static Vec2 slide_solid(const Step *step, int slot, Vec2 wanted)
{
    Vec2 peers[MAX_PEERS];
    Slide slide = slide_of(step, slot);
    const float reach = vec2_length(wanted) + 2 * slide.push_out;
    slide.peers = peers;
    slide.peer_count = find_peers(step, slide.position, CONTACT_SPACING + 2 * reach, peers);
    slide.peer_distance = CONTACT_SPACING;
    Vec2 move = wanted;
    if (!slide_move(&slide, &move)) {
        slide.push_out = 0;
        if (!slide_move(&slide, &move)) {
            move = (Vec2){0, 0};
        }
    }
    const float stride = max_float(step->rules->speed * TICK_DT, vec2_length(wanted));
    move = vec2_scale(move, min_float(stride / max_float(vec2_length(move), VEC2_TINY), 1));
    return leave_hulls(&slide, move);
}

/* Obstacles end at the seam, so a sheep may meet one just as it comes in on the far side. */
static bool is_blocked_past_seam(const Step *step, int slot, Vec2 move)
{
    const Box field = map_field(step->walls->map);
    const Vec2 to = vec2_add(sheep_position(&step->now, slot), move);
    if (box_contains(field, to)) {
        return false;
    }
    const Vec2 arrival = map_wrap(step->walls->map, to);
    const Vec2 entry = box_clamp(field, vec2_sub(arrival, move));
    const TribeSet who = TRIBE_BIT(step->now.tribe[slot]);
    return !walls_path_is_clear(step->walls, entry, arrival, CONTACT_SKIN, who) ||
           !walls_have_room(step->walls, arrival, CONTACT_SKIN, who);
}

static Vec2 short_of_seam(const Step *step, int slot, Vec2 move)
{
    const Vec2 from = sheep_position(&step->now, slot);
    const Box inside = box_grow(map_field(step->walls->map), -CONTACT_ROUNDING);
    return vec2_sub(box_clamp(inside, vec2_add(from, move)), from);
}

static Vec2 allowed_move(const Step *step, int slot, Vec2 wanted)
{
    Vec2 (*const slide_sheep)(const Step *, int, Vec2) =
        step->is_solid ? slide_solid : slide_classic;
    const Vec2 move = slide_sheep(step, slot, wanted);
    if (!step->wraps || !is_blocked_past_seam(step, slot, move)) {
        return move;
    }
    return short_of_seam(step, slot, slide_sheep(step, slot, short_of_seam(step, slot, wanted)));
}

static bool is_dead_ahead(Vec2 position, Vec2 move, Vec2 point)
{
    const Vec2 offset = vec2_sub(point, position);
    return vec2_cross(move, offset) == 0 && vec2_dot(move, offset) > 0;
}

/* Whether the sheep meets a solid square on, with a goal exactly behind it. After a bounce every
 * force would still lie along that line, so the sheep would never leave it. */
static bool is_tie(const Step *step, int slot, Vec2 wanted, Vec2 away)
{
    if (fabsf(vec2_cross(vec2_unit(wanted), away)) > VEC2_TINY) {
        return false;
    }
    const Map *map = step->walls->map;
    const Vec2 position = sheep_position(&step->now, slot);
    bool found = false;
    if (step->rules->follow == FOLLOW_POINTER) {
        for (int i = 0; i < step->herders.pointer_count; i++) {
            found |= is_dead_ahead(position, wanted, step->herders.pointers[i]);
        }
        return found;
    }
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        found |= map_house_takes(house, (Tribe)step->now.tribe[slot]) &&
                 is_dead_ahead(position, wanted, house->position);
    }
    return found;
}

/* Tries a bounce, then each side, then straight back, until one moves far enough. A tie skips the
 * bounce. */
static Vec2 turn_away(const Step *step, int slot, Vec2 wanted, Vec2 best)
{
    const Vec2 left = vec2_left(wanted);
    const Vec2 away = vec2_unit(vec2_sub(best, wanted));
    const Vec2 turns[] = {vec2_mul_add(wanted, -2 * vec2_dot(wanted, away), away), left,
                          vec2_scale(left, -1), vec2_scale(wanted, -1)};
    const float enough = head_on_fraction * vec2_length(wanted);
    for (int i = is_tie(step, slot, wanted, away) ? 1 : 0; i < 4 && vec2_length(best) < enough;
         i++) {
        Vec2 move = allowed_move(step, slot, turns[i]);
        if (vec2_length(move) > vec2_length(best)) {
            best = move;
        }
    }
    return best;
}

static bool is_home(const Map *map, Vec2 position, Tribe tribe)
{
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        if (map_house_takes(house, tribe) &&
            vec2_distance(position, house->position) < house->radius) {
            return true;
        }
    }
    return false;
}

static void set_velocity(const Step *step, int slot, Vec2 move)
{
    step->next.vx[slot] = move.x * TICK_RATE;
    step->next.vy[slot] = move.y * TICK_RATE;
    Vec2 heading = vec2_unit(move);
    if (step->bounces && vec2_dot(heading, heading) > 0) {
        step->next.hx[slot] = heading.x;
        step->next.hy[slot] = heading.y;
    }
}

void contact_resolve(const Step *step, int slot, bool shares_spot)
{
    const Map *map = step->walls->map;
    const Tribe tribe = (Tribe)step->now.tribe[slot];
    const Vec2 from = sheep_position(&step->now, slot);
    Vec2 wanted = vec2_scale(sheep_velocity(&step->next, slot), TICK_DT);
    if (shares_spot) {
        wanted = vec2_add(wanted, nudge(step, slot));
    }

    Vec2 move = allowed_move(step, slot, wanted);
    if (move.x != wanted.x || move.y != wanted.y) {
        if (step->bounces) {
            move = turn_away(step, slot, wanted, move);
        }
        set_velocity(step, slot, move);
    }

    Vec2 to = box_clamp(map_field(map), map_wrap(map, vec2_add(from, move)));
    step->next.x[slot] = to.x;
    step->next.y[slot] = is_home(map, to, tribe) || is_home(map, from, tribe) ? SHEEP_GONE : to.y;
}
