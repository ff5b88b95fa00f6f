/* The baseline: the `heading` model as a textbook would write it, with a two-dimensional array of
 * linked lists and a nine-cell look-up. It covers what `crowd` uses: one tribe, an all-round view,
 * and no obstacle but the edges of the field. */
#pragma once

#include "flock/flock.h"

typedef struct BaselineGrid BaselineGrid;

/* Starts from the flock's present state and rules. */
BaselineGrid *baseline_grid_create(Flock *flock);
void baseline_grid_destroy(BaselineGrid *grid);

void baseline_grid_step(BaselineGrid *grid);

Vec2 baseline_grid_velocity(const BaselineGrid *grid, int id);
