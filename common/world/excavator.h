/* Excavator motion, shared by the server and a client's prediction. */
#pragma once

#include "base/tick.h"
#include "world/walls.h"

enum {
    EXCAVATOR_MAX = 256, /* players, bots and parked excavators together */
    CONTROL_FULL = 127,
    HORN_SOUND_TICKS = 20,
    HORN_CYCLE_TICKS = 4 * TICK_RATE, /* from one blast until the next is allowed */
};

/* The hull is solid to sheep. Walls and other excavators are kept at the larger radius, so a sheep
 * caught between them always has room. */
#define EXCAVATOR_HULL 1.35F
#define EXCAVATOR_RADIUS 1.5F

#define EXCAVATOR_TRACK_GAUGE 1.8F /* between the middles of the tracks */
#define EXCAVATOR_SLOWEST_TOP_SPEED 7.0F
#define EXCAVATOR_FASTEST_TOP_SPEED 15.0F

/* Each lever runs from -CONTROL_FULL to CONTROL_FULL. */
typedef struct Controls {
    int8_t drive; /* forwards */
    int8_t steer; /* left */
    int8_t swing; /* the cab, left */
    int8_t lift;  /* the boom, up */
    bool horn;
} Controls;

typedef struct Excavator {
    Vec2 position;
    Vec2 velocity; /* as it moved in the last tick */
    float heading;
    float left_track, right_track; /* m/s */
    float cab;                     /* from the heading */
    float boom;                    /* 0 with the bucket out on the ground, 1 raised */
    int horn;                      /* ticks until it can sound again */
} Excavator;

/* One tick. `others` are the centres of the excavators to collide with, and may include its own. */
void excavator_step(Excavator *excavator, Controls controls, const Walls *walls, const Vec2 *others,
                    int other_count);

Vec2 excavator_bucket(const Excavator *excavator);

static inline bool excavator_is_honking(const Excavator *excavator)
{
    return excavator->horn > HORN_CYCLE_TICKS - HORN_SOUND_TICKS;
}

/* Quantises a fraction from -1 to 1. */
static inline int8_t excavator_lever(float fraction)
{
    return (int8_t)lrintf(clamp_float(fraction, -1, 1) * CONTROL_FULL);
}
