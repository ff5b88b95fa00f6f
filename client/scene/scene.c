#include "scene/scene.h"

#include <string.h>

#include "scene/ease.h"
#include "scene/palette.h"

static const float arm_height = 3.5F;
static const float hop_rate = 4; /* a sheep is in or out of a bucket in a quarter of a second */

void scene_free(Scene *scene)
{
    sheep_visuals_free(&scene->sheep_visuals);
    memset(scene, 0, sizeof *scene);
}

static void update_excavator(ExcavatorVisual *visual, const Excavator *body,
                             TrackEffects *track_effects, float dt)
{
    const float response = 6;
    const float speed = (body->left_track + body->right_track) / 2;
    visual->body = *body;
    visual->surge = ease(visual->surge, (speed - visual->speed) * response, response, dt);
    visual->speed = ease(visual->speed, speed, response, dt);
    visual->honking_for = excavator_is_honking(body) ? visual->honking_for + dt : 0;
    track_effects_roll(track_effects, visual->treads, body, dt);
}

static void seat(SheepVisual *sheep, int carrier, const Excavator *body, float dt)
{
    sheep->carrier = carrier;
    sheep->is_carried = true;
    sheep->seated = approach(sheep->seated, 1, hop_rate * dt);
    /* Across the bucket, with its head on the side that the cab does not hide. */
    sheep->heading = ease_angle(sheep->heading, body->heading + body->cab - PI / 2, 15, dt);
}

/* Which sheep sits in which bucket. */
static void update_buckets(Scene *scene, float dt)
{
    SheepVisuals *flock = &scene->sheep_visuals;
    if (!scene->game_state->rules.has_bucket) {
        return;
    }
    for (int i = 0; i < flock->count; i++) {
        flock->visuals[i].is_carried = false;
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const PlayerInfo *player = &scene->game_state->players[id];
        ExcavatorVisual *visual = &scene->excavators[id];
        const bool is_loaded = visual->is_present && bucket_is_loaded(player->bucket);
        visual->load = ease(visual->load, is_loaded, 6, dt);
        const int index = is_loaded ? sheep_visuals_find(flock, player->sheep) : -1;
        if (index >= 0) {
            seat(&flock->visuals[index], id, &visual->body, dt);
        }
    }
    for (SheepVisual *sheep = flock->visuals; sheep < flock->visuals + flock->count; sheep++) {
        sheep->seated = approach(sheep->seated, 0, sheep->is_carried ? 0 : hop_rate * dt);
    }
}

static void update_arrivals(Arrivals *arrivals, int home, float dt)
{
    arrivals->age += dt;
    if (home > arrivals->home) {
        const int streak = arrivals->age < STREAK_GAP ? arrivals->streak : 0;
        *arrivals = (Arrivals){home, .streak = streak + home - arrivals->home};
    } else if (home < arrivals->home) {
        *arrivals = (Arrivals){.home = home};
    }
}

void scene_update(Scene *scene, const GameState *game_state, const WorldView *view,
                  const SnapshotBuffer *snapshots, float dt)
{
    const int home = game_state_sheep_home(game_state);
    scene->arrivals.home = scene->game_state ? scene->arrivals.home : home;
    update_arrivals(&scene->arrivals, home, dt);
    scene->game_state = game_state;
    scene->map = &game_state->level_info.map;
    scene->time += dt;
    if (scene->sheep_visuals.round != view->round) {
        scene->track_effects = (TrackEffects){0};
    }
    sheep_visuals_update(&scene->sheep_visuals, view, scene->map, dt);
    if (snapshots) {
        impostors_update(&scene->impostors, snapshots, view, scene->map,
                         map_sheep_count(scene->map) - home - view->sheep_count);
    }

    track_effects_age(&scene->track_effects, dt);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        ExcavatorVisual *visual = &scene->excavators[id];
        visual->is_present = view->has_excavator[id];
        if (visual->is_present) {
            visual->colour = palette_driver(game_state->players, id);
            update_excavator(visual, &view->excavators[id], &scene->track_effects, dt);
        }
    }
    update_buckets(scene, dt);
}

/* The arm hides a strip of ground, from under its elbow to where the eye sees past that. */
static bool hides_sheep(const Scene *scene, const Camera *camera, const Excavator *body)
{
    const Vec2 elbow = vec2_lerp(body->position, excavator_bucket(body), 0.8F);
    const Vec2 away = vec2_sub(elbow, camera->centre);
    const Vec2 direction = vec2_unit(away);
    const float length = vec2_length(away) * arm_height / max_float(camera->eye.z - arm_height, 1);
    bool hides = false;
    for (int i = 0; i < scene->sheep_visuals.count; i++) {
        const SheepVisual *sheep = &scene->sheep_visuals.visuals[i];
        const Vec2 offset = vec2_sub(sheep->position, elbow);
        const float along = vec2_dot(offset, direction);
        hides |= !sheep->is_carried && along > 0 && along < length &&
                 fabsf(vec2_cross(offset, direction)) < 0.7F;
    }
    return hides;
}

void scene_fade_arm(Scene *scene, const Camera *camera, int id, float dt)
{
    for (int other = 0; other < EXCAVATOR_MAX; other++) {
        ExcavatorVisual *visual = &scene->excavators[other];
        const bool hides =
            other == id && !camera->is_overhead && hides_sheep(scene, camera, &visual->body);
        visual->arm_fade = approach(visual->arm_fade, hides, (hides ? 5 : 0.8F) * dt);
    }
}

const House *scene_goal(const Scene *scene, Vec2 position, Tribe tribe)
{
    const Map *map = scene->map;
    const House *house = map_nearest_house(map, position, tribe);
    for (Tribe other = TRIBE_RED; !house && tribe == TRIBE_NONE && other < TRIBE_COUNT; other++) {
        house = map_nearest_house(map, position, other);
    }
    return house;
}
