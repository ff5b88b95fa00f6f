/* Plays sounds through OpenAL, placed in space. A NULL speaker is a silent one. */
#pragma once

#include <AL/alc.h>

#include "audio/synth.h"
#include "base/vec2.h"

enum { AUDIO_LOOPS = 8 };

typedef struct AudioDevice AudioDevice;

typedef struct SoundParams {
    Sound sound;
    float gain, pitch;
    float reach; /* metres within which it is at full strength; 0 if it comes from nowhere */
    Vec2 position;
} SoundParams;

/* The machine's own device. NULL, without a word, if there is none. */
AudioDevice *audio_device_open(void);

/* Takes the device over, even on failure. The attributes are those of its context, or NULL. */
AudioDevice *audio_device_create(ALCdevice *device, const ALCint *attributes);
void audio_device_destroy(AudioDevice *audio_device);

/* From 0 to 1. */
void audio_device_set_volume(AudioDevice *audio_device, float volume);
void audio_device_listen(AudioDevice *audio_device, Vec2 position, Vec2 ahead);

/* Once. It is dropped if too many are sounding. */
void audio_device_play(AudioDevice *audio_device, SoundParams params);

/* Starts or adjusts one of the endless sounds. No gain stops it. */
void audio_device_loop(AudioDevice *audio_device, int loop, SoundParams params);
