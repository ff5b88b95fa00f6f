/* Triggers sounds from the scene: engines, horns, buckets, bleats, and a chime for each sheep
 * home. */
#pragma once

#include "audio/audio_device.h"
#include "base/random.h"
#include "scene/scene.h"

/* Zero it after a jump in time. */
typedef struct GameSounds {
    Random random;
    bool has_begun;
    bool was_honking[EXCAVATOR_MAX];
    BucketState buckets[EXCAVATOR_MAX];
    float next_ready;             /* seconds until that cue may sound again */
    float next_bleat, next_chime; /* seconds from now */
    int home[TRIBE_COUNT];        /* sheep already chimed for */
    int streak;                   /* chimes in quick succession, each higher than the last */
} GameSounds;

/* `ear` is the listener's position, and `ahead` the direction that is up the screen. */
void game_sounds_update(GameSounds *sounds, AudioDevice *audio, const Scene *scene, Vec2 ear,
                        Vec2 ahead, float dt);

/* Stops the engines. */
void game_sounds_stop(AudioDevice *audio);
