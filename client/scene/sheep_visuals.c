#include "scene/sheep_visuals.h"

#include "base/memory.h"
#include "base/random.h"
#include "scene/ease.h"

static const float fade_rate = 3.5F;
static const float min_heading_speed = 0.1F;
static const float doorstep = 1.5F; /* a sheep last seen this near a house's rim is home */
static const float trot_speed = 4.5F;
static const float entry_timeout = 6; /* seconds; the door of a huge house is too far to wait for */

void sheep_visuals_free(SheepVisuals *flock)
{
    free(flock->visuals);
    free(flock->spare);
    *flock = (SheepVisuals){0};
}

static SheepVisual new_visual(const ViewSheep *sheep, float presence)
{
    Random rng = random_stream(0, (uint64_t)sheep->id);
    SheepVisual visual = {.id = sheep->id, .tribe = sheep->tribe, .presence = presence};
    visual.variety = random_unit(&rng);
    visual.gait = random_between(&rng, -PI, PI);
    visual.speed = vec2_length(sheep->velocity);
    visual.heading = visual.speed > min_heading_speed ? vec2_angle(sheep->velocity)
                                                      : random_between(&rng, -PI, PI);
    return visual;
}

static void animate(SheepVisual *visual, Seconds time, float dt)
{
    const float speed = visual->is_carried ? 0 : vec2_length(visual->velocity);
    visual->speed = ease(visual->speed, speed, 8, dt);
    if (speed > min_heading_speed) {
        /* A slow sheep's velocity is mostly quantisation noise, so it turns slowly. */
        visual->heading = ease_angle(visual->heading, vec2_angle(visual->velocity),
                                     min_float(1.5F + 5 * speed, 12), dt);
    }
    visual->gait = wrap_angle(visual->gait + 9 * sqrtf(visual->speed) * dt);
    const bool looks_up =
        visual->is_carried ||
        fmod(time * (0.08 + 0.07 * visual->variety) + 9 * visual->variety, 1) < 0.3;
    visual->grazing =
        ease(visual->grazing, visual->speed < 0.45F && !looks_up ? 1.0F : 0.0F, 4, dt);
}

static void update_tracked(SheepVisual *visual, const ViewSheep *sheep, float dt)
{
    visual->phase = SHEEP_PHASE_TRACKED;
    visual->entering_for = 0;
    visual->position = sheep->position;
    visual->velocity = sheep->velocity;
    visual->presence = approach(visual->presence, 1, fade_rate * dt);
}

/* A sheep that has just crossed the seam fades in, while a copy walks on past the edge that it left
 * and fades out. False, with no change, for any other sheep. */
static bool cross_seam(SheepVisual *visual, Vec2 position, const Map *map, SheepVisual *copy)
{
    const Vec2 jump = vec2_sub(position, visual->position);
    const Vec2 step = map_wrap(map, jump);
    if (step.x == jump.x && step.y == jump.y) {
        return false;
    }
    *copy = *visual;
    copy->phase = SHEEP_PHASE_FADING;
    copy->position = vec2_add(visual->position, step);
    visual->presence = 1 - visual->presence;
    return true;
}

/* Round the rim until it faces the door, and then in. */
static void trot_indoors(SheepVisual *visual, const House *house, float dt)
{
    const Vec2 from_house = vec2_sub(visual->position, house->position);
    const float radius = max_float(vec2_length(from_house), 0.01F);
    const float off_door = wrap_angle(vec2_angle(from_house) - house->heading);
    const float angle = approach(off_door, 0, trot_speed * dt / radius);
    const float out = approach(radius, fabsf(angle) < 0.25F ? 0 : house->radius, trot_speed * dt);
    const Vec2 next = vec2_mul_add(house->position, out, vec2_from_angle(house->heading + angle));

    visual->velocity = vec2_scale(vec2_unit(vec2_sub(next, visual->position)), trot_speed);
    visual->position = next;
    visual->presence = min_float(visual->presence, ease_step(0.3F, 0.55F, out / house->radius));
    visual->entering_for += dt;
    visual->presence =
        clamp_float((entry_timeout - visual->entering_for) * fade_rate, 0, visual->presence);
}

static void update_untracked(SheepVisual *visual, const Map *map, float dt)
{
    if (visual->phase == SHEEP_PHASE_TRACKED) {
        const House *house = map_nearest_house(map, visual->position, visual->tribe);
        const bool is_home =
            house && vec2_distance(house->position, visual->position) < house->radius + doorstep;
        visual->phase = is_home ? SHEEP_PHASE_ENTERING : SHEEP_PHASE_FADING;
        visual->house = is_home ? (int)(house - map->houses) : 0;
    }
    if (visual->phase == SHEEP_PHASE_ENTERING) {
        trot_indoors(visual, &map->houses[visual->house], dt);
    } else {
        visual->position = vec2_mul_add(visual->position, dt, visual->velocity);
        visual->presence = approach(visual->presence, 0, fade_rate * dt);
    }
}

void sheep_visuals_update(SheepVisuals *flock, const WorldView *view, const Map *map, float dt)
{
    const bool is_new_round = !flock->has_round || flock->round != view->round;
    const int old_count = is_new_round ? 0 : flock->count;
    const SheepVisual *old = flock->visuals;
    RESERVE(flock->spare, flock->spare_capacity, old_count + view->sheep_count + 1);

    int count = 0;
    for (int was = 0, now = 0; was < old_count || now < view->sheep_count;) {
        const int old_id = was < old_count ? old[was].id : INT32_MAX;
        const int new_id = now < view->sheep_count ? view->sheep[now].id : INT32_MAX;
        SheepVisual visual =
            old_id <= new_id ? old[was++] : new_visual(&view->sheep[now], is_new_round);
        SheepVisual copy;
        const bool has_copy =
            new_id == old_id && cross_seam(&visual, view->sheep[now].position, map, &copy);
        if (new_id <= old_id) {
            update_tracked(&visual, &view->sheep[now++], dt);
        } else {
            update_untracked(&visual, map, dt);
        }
        animate(&visual, view->time * TICK_SECONDS, dt);
        if (visual.phase == SHEEP_PHASE_TRACKED || visual.presence > 0) {
            flock->spare[count++] = visual;
        }
        if (has_copy) {
            flock->spare[count++] = copy;
        }
    }
    *flock = (SheepVisuals){.visuals = flock->spare,
                            .spare = flock->visuals,
                            .count = count,
                            .capacity = flock->spare_capacity,
                            .spare_capacity = flock->capacity,
                            .has_round = true,
                            .round = view->round};
}

int sheep_visuals_find(const SheepVisuals *flock, int id)
{
    int low = 0;
    for (int high = flock->count; low < high;) {
        const int middle = (low + high) / 2;
        if (flock->visuals[middle].id < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < flock->count && flock->visuals[low].id == id ? low : -1;
}
