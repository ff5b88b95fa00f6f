/* Everything that is seen and heard, brought to life from news and a view. It does not know where
 * those came from, and uses no OpenGL. */
#pragma once

#include "base/colour.h"
#include "scene/impostors.h"
#include "scene/sheep_visuals.h"
#include "scene/track_effects.h"
#include "session/game_state.h"

typedef struct ExcavatorVisual {
    bool is_present;
    Excavator body;
    Colour colour;
    Tread treads[2];
    float speed;       /* of its tracks, smoothed */
    float surge;       /* m/s^2, smoothed */
    float honking_for; /* seconds; 0 when silent */
} ExcavatorVisual;

/* Zero it to start. */
typedef struct Scene {
    const GameState *game_state; /* borrowed, as is the map */
    const Map *map;
    Seconds time;
    SheepVisuals sheep_visuals;
    Impostors impostors;
    ExcavatorVisual excavators[EXCAVATOR_MAX];
    TrackEffects track_effects;
} Scene;

/* Also leaves it as new, which it must be made when the map changes. */
void scene_free(Scene *scene);

/* `snapshot_buffer` is for its density, and may be NULL. */
void scene_update(Scene *scene, const GameState *game_state, const WorldView *view,
                  const SnapshotBuffer *snapshot_buffer, float dt);

/* The house that a driver of this tribe, at this place, is herding to. NULL if there is none. */
const House *scene_goal(const Scene *scene, Vec2 position, Tribe tribe);
