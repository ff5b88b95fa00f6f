/* The yardstick: the `heading` model as a textbook would write it, with a two-dimensional array of
 * linked lists and a nine-cell look-up. It covers what `crowd` uses: one tribe, an all-round view,
 * and no obstacle but the edges of the field. */
#pragma once

#include "flock/flock.h"

typedef struct Lists Lists;

/* Starts from the flock's present state and rules. */
Lists *lists_create(Flock *flock);
void lists_destroy(Lists *lists);

void lists_step(Lists *lists);

Vec2 lists_velocity(const Lists *lists, int id);
