/* Track decals and dust particles, each in a ring buffer. */
#pragma once

#include "base/random.h"
#include "world/excavator.h"

enum { MAX_TRACK_MARKS = 1024, MAX_DUST_PARTICLES = 96 };

#define TRACK_MARK_SECONDS 25.0F
#define DUST_SECONDS 1.1F

typedef struct TrackMark {
    Vec2 from, to;
    float life; /* seconds left */
} TrackMark;

typedef struct DustParticle {
    Vec2 position, drift;
    float life;
} DustParticle;

typedef struct Tread {
    Vec2 marked; /* where its last mark ended */
    float roll;  /* metres that the belt has run, wrapped */
} Tread;

typedef struct TrackEffects {
    TrackMark marks[MAX_TRACK_MARKS];
    DustParticle dust[MAX_DUST_PARTICLES];
    int next_mark, next_dust;
    Random random;
} TrackEffects;

void track_effects_age(TrackEffects *effects, float dt);

/* Advances the left and right treads, and emits their marks and dust. */
void track_effects_roll(TrackEffects *effects, Tread treads[2], const Excavator *excavator,
                        float dt);
