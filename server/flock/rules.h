/* The numbers that tune a flock model. docs/models.md gives their meaning in each. */
#pragma once

#include <stdbool.h>
#include <string.h>

#define RULES_MAX_SPEED 30.0F /* a metre a tick */

typedef struct Rule {
    float weight, radius;
} Rule;

typedef enum Follow { FOLLOW_HOUSE, FOLLOW_POINTER } Follow;

typedef struct Rules {
    float speed;            /* m/s: constant, or the top speed */
    float view;             /* degrees, the whole arc */
    float max_turn;         /* degrees a second */
    float max_acceleration; /* m/s^2 */
    float inertia;
    float decay; /* a second */
    Rule cohesion, alignment, separation, fear, goal, avoid;
    int follow;  /* a Follow */
    float noise; /* degrees: the whole width of the random turn in a tick */
} Rules;

/* Bit for bit, so that a new member cannot be left out. There is no padding. */
static inline bool rules_equal(const Rules *a, const Rules *b)
{
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0;
}
