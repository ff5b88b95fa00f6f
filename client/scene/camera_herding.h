/* The herding camera's framing. It holds the excavator and its mob in view, and turns slowly to
 * face the way that the mob has to go. */
#pragma once

#include "world/excavator.h"

/* The sheep that an excavator is working. */
typedef struct Mob {
    Vec2 centre;
    float radius; /* 0 if there is no mob */
    Vec2 way;     /* the unit direction of its route home; zero if it has none */
} Mob;

typedef struct Framing {
    Vec2 offset;     /* from the excavator to the point that the eye is `distance` from */
    float distance;  /* metres */
    Vec2 travel;     /* the excavator's velocity over its top speed, smoothed past a weave */
    float turn_rate; /* radians a second */
} Framing;

/* Radians from the top of the screen to the bottom. */
float camera_herding_field_of_view(float aspect);

/* The direction to face. It is short where the reasons for it disagree. */
Vec2 camera_herding_aim(const Framing *framing, const Excavator *subject, const Mob *mob);

/* The nearest framing that shows both, for a camera with that heading. */
Framing camera_herding_fit(const Excavator *subject, const Mob *mob, float heading, float aspect);
