/* The tracked sheep as they are shown. The wire carries only places, so headings, gaits, grazing,
 * and comings and goings are worked out here. */
#pragma once

#include "session/interpolation.h"

typedef enum Doing {
    DOING_TRACKED,
    DOING_FADING,   /* no longer sent */
    DOING_ENTERING, /* home, and on its way to the door */
} Doing;

typedef struct Figure {
    int id;
    Tribe tribe;
    Doing doing;
    int house;          /* that it is entering */
    float entering_for; /* seconds */
    Vec2 position, velocity;
    float heading, speed;
    float gait;     /* radians through a stride */
    float grazing;  /* 0 with its head up, to 1 */
    float presence; /* 0 gone, to 1 */
    float variety;  /* 0 to 1, and its own for good */
} Figure;

/* Zero it to start. */
typedef struct Herd {
    Figure *figures, *spare; /* by id */
    int count, capacity, spare_capacity;
    bool has_round;
    uint16_t round;
} Herd;

void herd_free(Herd *herd);

void herd_update(Herd *herd, const View *view, const Map *map, float dt);
