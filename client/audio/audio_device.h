/* Plays sounds through OpenAL, placed in space. A NULL speaker is a silent one. */
#pragma once

#include <AL/alc.h>

#include "audio/synth.h"
#include "base/vec2.h"

enum { SPEAKER_LOOPS = 8 };

typedef struct Speaker Speaker;

typedef struct Voice {
    Sound sound;
    float gain, pitch;
    float reach; /* metres within which it is at full strength; 0 if it comes from nowhere */
    Vec2 position;
} Voice;

/* The machine's own device. NULL, without a word, if there is none. */
Speaker *speaker_open(void);

/* Takes the device over, even on failure. The attributes are those of its context, or NULL. */
Speaker *speaker_create(ALCdevice *device, const ALCint *attributes);
void speaker_destroy(Speaker *speaker);

/* From 0 to 1. */
void speaker_set_volume(Speaker *speaker, float volume);
void speaker_listen(Speaker *speaker, Vec2 position, Vec2 ahead);

/* Once. It is dropped if too many are sounding. */
void speaker_play(Speaker *speaker, Voice voice);

/* Starts or adjusts one of the endless sounds. No gain stops it. */
void speaker_loop(Speaker *speaker, int loop, Voice voice);
