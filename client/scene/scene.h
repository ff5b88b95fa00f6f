/* Everything that is seen and heard, brought to life from news and a view. It does not know where
 * those came from, and uses no OpenGL. */
#pragma once

#include "scene/colour.h"
#include "scene/impostors.h"
#include "scene/sheep_visuals.h"
#include "scene/track_effects.h"
#include "session/game_state.h"

typedef struct Machine {
    bool is_present;
    Excavator body;
    Colour colour;
    Tread treads[2];
    float speed;       /* of its tracks, smoothed */
    float surge;       /* m/s^2, smoothed */
    float honking_for; /* seconds; 0 when silent */
} Machine;

/* Zero it to start. */
typedef struct Scene {
    const News *news; /* borrowed, as is the map */
    const Map *map;
    Seconds time;
    Herd herd;
    Distant distant;
    Machine machines[EXCAVATOR_MAX];
    Wake wake;
} Scene;

/* Also leaves it as new, which it must be made when the map changes. */
void scene_free(Scene *scene);

/* `replica` is for its density, and may be NULL. */
void scene_update(Scene *scene, const News *news, const View *view, const Replica *replica,
                  float dt);

/* The house that a driver of this tribe, at this place, is herding to. NULL if there is none. */
const House *scene_goal(const Scene *scene, Vec2 position, Tribe tribe);
