/* Synthesises every sound in the game from sines and noise. */
#pragma once

#include <stdint.h>

enum { SYNTH_RATE = 22050 };

typedef enum Sound {
    SOUND_ENGINE, /* these two loop without a seam */
    SOUND_TRACKS,
    SOUND_HORN,
    SOUND_BAA,
    SOUND_MEH,
    SOUND_CHIME,
    SOUND_WON,
    SOUND_LOST,
    SOUND_CLICK,
    SOUND_READY, /* a sheep can be scooped, or tipped out at home */
    SOUND_SCOOP,
    SOUND_TIP,
    SOUND_COUNT,
} Sound;

/* Mono samples, which the caller frees. */
int16_t *synth_render(Sound sound, int *count);
