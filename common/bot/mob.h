/* The sheep round a bot's target, and where to stand to move them all the right way. */
#pragma once

#include "bot/perception.h"

enum { MOB_SAMPLE = 24 };

/* A sample of the mob. The target comes first. */
typedef struct Mob {
    Vec2 positions[MOB_SAMPLE];
    Vec2 wishes[MOB_SAMPLE]; /* the way that each should go; longer for those that matter more */
    int count;
    Tribe tribe;
    Vec2 rear, homewards; /* the middle of its back, and the mean of its ways home */
    int size;             /* of the whole mob, as seen */
} Mob;

/* The target must have a way home. With `impatience`, from 0 to 1, it counts for more. */
Mob mob_survey(const BotPerception *view, const SeenSheep *target, float impatience);

/* The best point to push from that the excavator at `self` can reach, or else the target. */
Vec2 mob_choose_post(const Mob *mob, const BotPerception *view, Vec2 self);

/* Whether the horn, from here, would send most of the mob the right way. */
bool mob_needs_horn(const Mob *mob, const BotPerception *view, Vec2 self);
