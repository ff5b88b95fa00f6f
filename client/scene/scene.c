#include "scene/scene.h"

#include <string.h>

#include "scene/bucket_visuals.h"
#include "scene/ease.h"
#include "scene/palette.h"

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

void scene_update(Scene *scene, const GameState *game_state, const WorldView *view,
                  const SnapshotBuffer *snapshots, float dt)
{
    scene->game_state = game_state;
    scene->map = &game_state->level_info.map;
    scene->time += dt;
    if (scene->sheep_visuals.round != view->round) {
        scene->track_effects = (TrackEffects){0};
    }
    sheep_visuals_update(&scene->sheep_visuals, view, scene->map, dt);
    if (snapshots) {
        impostors_update(&scene->impostors, snapshots, view, scene->map,
                         map_sheep_count(scene->map) - game_state_sheep_home(game_state) -
                             view->sheep_count);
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
    bucket_visuals_update(scene, dt);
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
