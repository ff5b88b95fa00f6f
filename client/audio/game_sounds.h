/* Decides what a scene sounds like: engines, horns, bleats, and a chime for each sheep home. */
#pragma once

#include "audio/audio_device.h"
#include "base/random.h"
#include "scene/scene.h"

/* Zero it to start, and after a jump in time. */
typedef struct GameSounds {
    Random random;
    bool has_begun;
    bool was_honking[EXCAVATOR_MAX];
    float next_bleat, next_chime; /* seconds from now */
    int home[TRIBE_COUNT];        /* that have been chimed for */
    int streak;                   /* chimes in quick succession, each higher than the last */
} GameSounds;

/* `ear` is where the player is, and `ahead` the way that is up the screen. */
void game_sounds_update(GameSounds *sounds, AudioDevice *audio_device, const Scene *scene, Vec2 ear,
                        Vec2 ahead, float dt);

/* Stops the engines. */
void game_sounds_stop(AudioDevice *audio_device);
