/* Animation state for rendering and audio, updated from a game state and a view. No OpenGL. */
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
    float load;        /* 0 with an empty bucket, easing to 1 with a sheep in it */
    float arm_fade;    /* 0 solid, easing to 1 while its arm hides a sheep from its driver */
} ExcavatorVisual;

#define STREAK_GAP 2.5F /* seconds between two sheep that end a streak */

/* Sheep that were seen to come home. */
typedef struct Arrivals {
    int home;
    int streak; /* in close succession, up to the latest; 0 before the first */
    float age;  /* seconds since the latest */
} Arrivals;

typedef struct Scene {
    const GameState *game_state; /* borrowed, as is the map */
    const Map *map;
    Seconds time;
    SheepVisuals sheep_visuals;
    Impostors impostors;
    ExcavatorVisual excavators[EXCAVATOR_MAX];
    TrackEffects track_effects;
    Arrivals arrivals;

    /* For the caller to set, after each update. */
    bool reduces_motion;
    ExcavatorVisual ghost; /* of the player's best run; its colour's alpha is its opacity */
    bool has_ghost_lead;
    float ghost_lead; /* seconds that the player is ahead by */
} Scene;

/* Leaves it zeroed. Call it when the map changes. */
void scene_free(Scene *scene);

/* `snapshots` supplies the density map, and may be NULL. */
void scene_update(Scene *scene, const GameState *game_state, const WorldView *view,
                  const SnapshotBuffer *snapshots, float dt);

/* The house that a driver of this tribe herds to from this position, or NULL. */
const House *scene_goal(const Scene *scene, Vec2 position, Tribe tribe);

/* Call it once the camera has moved. `id` is the excavator that it follows, or -1. */
void scene_fade_arm(Scene *scene, const Camera *camera, int id, float dt);
