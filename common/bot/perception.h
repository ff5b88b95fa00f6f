/* What a bot knows: no more than a player sees. */
#pragma once

#include "bot/pathfinder.h"
#include "world/excavator.h"
#include "world/route.h"

enum { BOT_MAX_SHEEP = 2048 }; /* sample a larger flock */

typedef struct SeenSheep {
    Vec2 position;
    Tribe tribe;
} SeenSheep;

typedef struct BotPerception {
    const Walls *walls;
    const Routes *routes; /* NULL, as is the pathfinder, where there is no house */
    Pathfinder *pathfinder;
    const SeenSheep *sheep;
    int sheep_count;
    const Excavator *others;
    int other_count;
    bool is_classic;   /* the model is not `sheep` */
    float fear_radius; /* 0 if sheep do not fear an excavator */
} BotPerception;
