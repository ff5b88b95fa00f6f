/* Finds what a herder wants pointed out: the mob at hand and where it is going, and the last
 * strays. */
#pragma once

#include "hud/hud_context.h"

enum { SURVEY_MOST_STRAYS = 5 };

typedef struct Mob {
    Vec2 centre, velocity;
    int count;
} Mob;

/* Zero it to start. */
typedef struct Survey {
    Mob mob; /* round the nearest sheep; smoothed */
    Mob strays[SURVEY_MOST_STRAYS];
    int stray_count; /* 0 until most of the flock is home */
} Survey;

void survey_update(Survey *survey, const Sight *sight, float dt);
