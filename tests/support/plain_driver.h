/* A script that only stays behind the flock, in line with the way to the house, and weaves. It
 * finds its way round fences, and never uses the horn or the bucket. Gold must be beyond it. */
#pragma once

#include "game/game.h"

typedef struct PlainStyle {
    float mob_radius; /* it drives the sheep this near to the one that is farthest from home */
    float gap;        /* metres behind the rearmost of them */
    float width;      /* metres to each side */
    float period;     /* seconds */
} PlainStyle;

/* Joins a new game as its only player, and plays the round for at most this long. Returns the
 * seconds that it took to win, or INFINITY. */
double plain_driver_play(Game *game, PlainStyle style, double seconds);
