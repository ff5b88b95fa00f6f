#include "scene/bucket_visuals.h"

#include "scene/ease.h"

static const float hop_rate = 4; /* a sheep is in or out in a quarter of a second */

static void seat(SheepVisual *sheep, int carrier, const Excavator *body, float dt)
{
    sheep->carrier = carrier;
    sheep->is_carried = true;
    sheep->seated = approach(sheep->seated, 1, hop_rate * dt);
    /* Across the bucket, with its head on the side that the cab does not hide. */
    sheep->heading = ease_angle(sheep->heading, body->heading + body->cab - PI / 2, 15, dt);
}

void bucket_visuals_update(Scene *scene, float dt)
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
