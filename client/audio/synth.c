#include "audio/synth.h"

#include "base/memory.h"
#include "base/random.h"
#include "scene/ease.h"

/* A sound as a function of time in seconds. synth_render normalises its level. */
typedef float Wave(float time);

static float sine(float turns)
{
    return sinf(2 * PI * (turns - floorf(turns)));
}

/* Value noise, with little energy above `pitch`. It repeats every second. */
static float noise(float time, int pitch)
{
    const float position = time * (float)pitch;
    const int step = (int)position;
    const float from = random_between(&(Random){(uint64_t)(step % pitch)}, -1, 1);
    const float to = random_between(&(Random){(uint64_t)((step + 1) % pitch)}, -1, 1);
    return from + (to - from) * ease_step(0, 1, position - (float)step);
}

/* An envelope: a 4 ms attack, so as not to click, then exponential decay. */
static float envelope(float time, float decay)
{
    return time < 0 ? 0 : ease_step(0, 0.004F, time) * expf(-decay * time);
}

static float resonance(float pitch, float centre, float width)
{
    const float off = (pitch - centre) / width;
    return 1 / (1 + off * off);
}

/* A diesel: each cylinder's thump rings the exhaust, and no two of the four are quite alike. */
static float engine(float time)
{
    const float firings = 28;
    const float strengths[] = {1, 0.72F, 0.9F, 0.62F};
    const int firing = (int)(time * firings);
    const float since = time - (float)firing / firings;
    const float thump = sine(84 * since) + 0.55F * sine(196 * since) + 0.4F * noise(time, 1400);
    return strengths[firing % COUNT_OF(strengths)] * envelope(since, 70) * thump *
               ease_step(1 / firings, 0.8F / firings, since) +
           0.22F * sine(56 * time) + 0.06F * noise(time, 300);
}

static float tracks(float time)
{
    const float links = 12;
    const int link = (int)(time * links);
    const float since = time - (float)link / links;
    const float pitch = 620 + 55 * (float)(link * 7 % 5);
    return envelope(since, 85) *
               (sine(pitch * since) + 0.5F * sine(2.76F * pitch * since) + noise(time, 4000)) +
           0.25F * noise(time, 500);
}

/* Two reeds, a major third apart. */
static float horn(float time)
{
    const float settling = time + 0.0016F * expf(-35 * time);
    float sum = 0;
    for (int harmonic = 1; harmonic <= 9; harmonic++) {
        const float n = (float)harmonic;
        sum += (sine(277 * n * settling) + sine(349 * n * settling)) / (n * sqrtf(n) + 1);
    }
    return sum * ease_step(0, 0.025F, time) * ease_step(0.68F, 0.58F, time);
}

/* Harmonics through the three formants of an opening mouth, with a sheep's vibrato. */
static float bleat(float time, float length, float pitch, float vowel)
{
    const float vibrato = 11;
    const float fraction = time / length;
    const float turns =
        pitch * (time * (1.06F - 0.09F * fraction) + 0.0007F * sine(vibrato * time));
    const float open = ease_step(0, 0.09F, time);
    float sum = 0;
    for (int harmonic = 1; harmonic <= 16; harmonic++) {
        const float at = pitch * (float)harmonic;
        const float mouth = resonance(at, 300 + open * (vowel - 300), 190) +
                            0.8F * open * resonance(at, 1750, 260) +
                            0.35F * open * resonance(at, 2700, 320);
        sum += mouth * sine(turns * (float)harmonic) / sqrtf((float)harmonic);
    }
    const float shake = 1 - 0.42F * ease_step(0.05F, 0.3F, fraction) * (1 + sine(vibrato * time));
    return (sum + 0.1F * noise(time, 3000)) * shake * ease_step(0, 0.04F, time) *
           ease_step(1, 0.65F, fraction);
}

static float baa(float time)
{
    return bleat(time, 0.85F, 215, 820);
}

static float meh(float time)
{
    return bleat(time, 0.55F, 320, 680);
}

static float bell(float time, float pitch)
{
    return envelope(time, 5) * sine(pitch * time) +
           0.35F * envelope(time, 9) * sine(2 * pitch * time) +
           0.15F * envelope(time, 22) * sine(5.4F * pitch * time);
}

static float chime(float time)
{
    return bell(time, 523.25F);
}

static float tune(float time, const float *pitches, int count, float beat)
{
    float sum = 0;
    for (int i = 0; i < count; i++) {
        sum += bell(time - beat * (float)i, pitches[i]);
    }
    return sum;
}

/* A run of bells, which lands on a held chord. */
static float won(float time)
{
    const float pitches[] = {392, 523.25F, 659.26F, 783.99F, 659.26F, 783.99F, 1046.5F};
    const float chord[] = {130.81F, 261.63F, 329.63F, 392, 523.25F};
    float brass = 0;
    for (int i = 0; i < COUNT_OF(chord); i++) {
        const float turns = chord[i] * time;
        brass += sine(turns) + 0.5F * sine(2 * turns) + 0.25F * sine(3 * turns);
    }
    return tune(time, pitches, COUNT_OF(pitches), 0.13F) +
           0.22F * brass * ease_step(0.76F, 0.82F, time) * ease_step(2.6F, 1.3F, time);
}

static float lost(float time)
{
    const float pitches[] = {392, 349.23F, 311.13F, 261.63F};
    return tune(time, pitches, COUNT_OF(pitches), 0.25F);
}

static float click(float time)
{
    return envelope(time, 110) * sine(740 * time);
}

static float ready(float time)
{
    return envelope(time, 45) * sine(880 * time) + envelope(time - 0.07F, 35) * sine(1320 * time);
}

/* Steel plate, whose overtones are not harmonics. */
static float clank(float time)
{
    return envelope(time, 20) * (sine(310 * time) + 0.6F * sine(742 * time)) +
           0.5F * envelope(time, 60) * (sine(1630 * time) + noise(time, 5000));
}

/* Teeth through turf, a clank, and the rising whine of the hydraulics. */
static float scoop(float time)
{
    const float scrape =
        noise(time, 2200) * ease_step(0, 0.03F, time) * ease_step(0.2F, 0.1F, time);
    const float turns = time * (260 + 170 * time);
    const float whine = (sine(turns) + 0.4F * sine(3 * turns)) * ease_step(0.1F, 0.25F, time) *
                        ease_step(0.8F, 0.55F, time);
    return 0.6F * scrape + clank(time - 0.12F) + 0.3F * whine;
}

/* A clank, and then a soft landing. */
static float tip(float time)
{
    const float landed = time - 0.16F;
    return 0.5F * clank(time) +
           envelope(landed, 18) * (sine(landed * (130 - 90 * landed)) + 0.4F * noise(time, 600));
}

static const struct {
    Wave *wave;
    float seconds;
} sounds[SOUND_COUNT] = {
    [SOUND_ENGINE] = {engine, 1},   [SOUND_TRACKS] = {tracks, 1},  [SOUND_HORN] = {horn, 0.68F},
    [SOUND_BAA] = {baa, 0.85F},     [SOUND_MEH] = {meh, 0.55F},    [SOUND_CHIME] = {chime, 1.2F},
    [SOUND_WON] = {won, 2.6F},      [SOUND_LOST] = {lost, 2},      [SOUND_CLICK] = {click, 0.07F},
    [SOUND_READY] = {ready, 0.25F}, [SOUND_SCOOP] = {scoop, 0.8F}, [SOUND_TIP] = {tip, 0.5F},
};

int16_t *synth_render(Sound sound, int *count)
{
    *count = (int)(sounds[sound].seconds * SYNTH_RATE);
    float *wave = NEW(float, *count);
    float peak = 0;
    for (int i = 0; i < *count; i++) {
        wave[i] = sounds[sound].wave((float)i / SYNTH_RATE);
        peak = max_float(peak, fabsf(wave[i]));
    }
    int16_t *samples = NEW(int16_t, *count);
    for (int i = 0; i < *count; i++) {
        samples[i] = (int16_t)lrintf(wave[i] / peak * 0.9F * INT16_MAX);
    }
    free(wave);
    return samples;
}
