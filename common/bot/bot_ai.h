/* The bot's planning and steering, from what a player sees and with a player's controls.
 *
 * It always pushes the nearby sheep that is farthest from home. That one rule both collects and
 * drives: the farthest is a straggler until it rejoins the mob, and then the back of the mob. A
 * large flock comes home a mob at a time. mob.h chooses where to push from. */
#pragma once

#include "base/random.h"
#include "bot/perception.h"

typedef struct BotAi {
    Tribe tribe;
    Random random;
    int ticks_to_plan;
    unsigned plans;

    bool has_target;
    Vec2 target; /* the sheep being pushed, where it was last seen */
    Vec2 post;   /* where to push it from */
    Path path;   /* to the post; empty if it can drive straight there */
    Vec2 path_goal;
    int path_progress;
    bool honks;
    float impatience; /* 0 to 1: grows while the target gets no nearer home */
    float target_distance;
    int pinned_plans, yielding_plans;

    int stalled_ticks, backing_ticks;
    float backing_steer;
} BotAi;

/* A bot with a tribe herds that tribe's sheep. */
BotAi bot_ai_make(Tribe tribe, uint64_t seed);

/* Planning costs more than steering, so it runs about every 10 ticks. */
static inline bool bot_ai_should_plan(const BotAi *ai)
{
    return ai->ticks_to_plan <= 0;
}

void bot_ai_plan(BotAi *ai, const Excavator *self, const BotPerception *view);

Controls bot_ai_drive(BotAi *ai, const Excavator *self, const Walls *walls);
