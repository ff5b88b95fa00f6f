/* Positional audio through OpenAL. A NULL device is silent. */
#pragma once

#include <AL/alc.h>

#include "audio/synth.h"
#include "base/vec2.h"

enum { AUDIO_LOOPS = 8 };

typedef struct AudioDevice AudioDevice;

typedef struct SoundParams {
    Sound sound;
    float gain, pitch;
    float reach; /* metres within which it is at full gain; 0 if it is not positional */
    Vec2 position;
} SoundParams;

/* The default device. NULL, with nothing printed, if there is none. */
AudioDevice *audio_device_open(void);

/* Takes ownership of the device, even on failure. `attributes` are its context's, or NULL. */
AudioDevice *audio_device_create(ALCdevice *device, const ALCint *attributes);
void audio_device_destroy(AudioDevice *audio);

/* From 0 to 1. */
void audio_device_set_volume(AudioDevice *audio, float volume);
void audio_device_listen(AudioDevice *audio, Vec2 position, Vec2 ahead);

/* Plays once. The sound is dropped if all 32 sources are busy. */
void audio_device_play(AudioDevice *audio, SoundParams params);

/* Starts or adjusts a looping sound. A gain of 0 stops it. */
void audio_device_loop(AudioDevice *audio, int loop, SoundParams params);
