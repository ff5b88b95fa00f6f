#include "scene/sheep_visuals.h"

#include "base/memory.h"
#include "base/random.h"
#include "scene/ease.h"

static const float fade_rate = 3.5F;
static const float least_heading_speed = 0.1F;
static const float doorstep = 1.5F; /* how far short of the rim a sheep may last have been seen */
static const float trot_speed = 4.5F;
static const float longest_entry = 6; /* seconds; the door of a huge house is too far to wait for */

void herd_free(Herd *herd)
{
    free(herd->figures);
    free(herd->spare);
    *herd = (Herd){0};
}

static Figure meet(const ViewSheep *sheep, float presence)
{
    Random dice = random_stream(0, (uint64_t)sheep->id);
    Figure figure = {.id = sheep->id, .tribe = sheep->tribe, .presence = presence};
    figure.variety = random_unit(&dice);
    figure.gait = random_between(&dice, -PI, PI);
    figure.speed = vec2_length(sheep->velocity);
    figure.heading = figure.speed > least_heading_speed ? vec2_angle(sheep->velocity)
                                                        : random_between(&dice, -PI, PI);
    return figure;
}

static void animate(Figure *figure, Seconds time, float dt)
{
    const float speed = vec2_length(figure->velocity);
    figure->speed = ease(figure->speed, speed, 8, dt);
    if (speed > least_heading_speed) {
        /* A slow sheep's velocity is mostly rounding, so it turns slowly. */
        figure->heading = ease_angle(figure->heading, vec2_angle(figure->velocity),
                                     min_float(1.5F + 5 * speed, 12), dt);
    }
    figure->gait = wrap_angle(figure->gait + 9 * sqrtf(figure->speed) * dt);
    const bool looks_up =
        fmod(time * (0.08 + 0.07 * figure->variety) + 9 * figure->variety, 1) < 0.3;
    figure->grazing =
        ease(figure->grazing, figure->speed < 0.45F && !looks_up ? 1.0F : 0.0F, 4, dt);
}

static void track(Figure *figure, const ViewSheep *sheep, float dt)
{
    figure->doing = DOING_TRACKED;
    figure->entering_for = 0;
    figure->position = sheep->position;
    figure->velocity = sheep->velocity;
    figure->presence = approach(figure->presence, 1, fade_rate * dt);
}

/* Round the rim until it faces the door, and then in. */
static void trot_indoors(Figure *figure, const House *house, float dt)
{
    const Vec2 from_house = vec2_sub(figure->position, house->position);
    const float radius = max_float(vec2_length(from_house), 0.01F);
    const float off_door = wrap_angle(vec2_angle(from_house) - house->heading);
    const float round = approach(off_door, 0, trot_speed * dt / radius);
    const float in = approach(radius, fabsf(round) < 0.25F ? 0 : house->radius, trot_speed * dt);
    const Vec2 next = vec2_mul_add(house->position, in, vec2_from_angle(house->heading + round));

    figure->velocity = vec2_scale(vec2_unit(vec2_sub(next, figure->position)), trot_speed);
    figure->position = next;
    figure->presence = min_float(figure->presence, ease_step(0.3F, 0.55F, in / house->radius));
    figure->entering_for += dt;
    figure->presence =
        clamp_float((longest_entry - figure->entering_for) * fade_rate, 0, figure->presence);
}

static void lose(Figure *figure, const Map *map, float dt)
{
    if (figure->doing == DOING_TRACKED) {
        const House *house = map_nearest_house(map, figure->position, figure->tribe);
        const bool is_home =
            house && vec2_distance(house->position, figure->position) < house->radius + doorstep;
        figure->doing = is_home ? DOING_ENTERING : DOING_FADING;
        figure->house = is_home ? (int)(house - map->houses) : 0;
    }
    if (figure->doing == DOING_ENTERING) {
        trot_indoors(figure, &map->houses[figure->house], dt);
    } else {
        figure->position = vec2_mul_add(figure->position, dt, figure->velocity);
        figure->presence = approach(figure->presence, 0, fade_rate * dt);
    }
}

void herd_update(Herd *herd, const View *view, const Map *map, float dt)
{
    const bool is_new_round = !herd->has_round || herd->round != view->round;
    const int old_count = is_new_round ? 0 : herd->count;
    const Figure *old = herd->figures;
    RESERVE(herd->spare, herd->spare_capacity, old_count + view->sheep_count + 1);

    int count = 0;
    for (int was = 0, now = 0; was < old_count || now < view->sheep_count;) {
        const int old_id = was < old_count ? old[was].id : INT32_MAX;
        const int new_id = now < view->sheep_count ? view->sheep[now].id : INT32_MAX;
        Figure figure = old_id <= new_id ? old[was++] : meet(&view->sheep[now], is_new_round);
        if (new_id <= old_id) {
            track(&figure, &view->sheep[now++], dt);
        } else {
            lose(&figure, map, dt);
        }
        animate(&figure, view->time * TICK_SECONDS, dt);
        if (figure.doing == DOING_TRACKED || figure.presence > 0) {
            herd->spare[count++] = figure;
        }
    }
    *herd = (Herd){herd->spare,    herd->figures, count,      herd->spare_capacity,
                   herd->capacity, true,          view->round};
}
