/* Fake sheep, made from the density map, for those that the client does not track. */
#pragma once

#include "scene/camera.h"
#include "session/interpolation.h"

typedef struct Impostors {
    DensityShape shape;                              /* empty when every sheep is tracked */
    int missing[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE]; /* by row, then column */
    DensityCell cells[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE];
    float scale; /* scales `missing` so that it sums to at most the untracked sheep */
} Impostors;

typedef struct Impostor {
    Vec2 position;
    float heading;
    Tribe tribe;
} Impostor;

typedef void ImpostorVisitor(void *context, const Impostor *sheep);

/* Finds the cells that hold more sheep than the view accounts for. */
void impostors_update(Impostors *impostors, const SnapshotBuffer *snapshots, const WorldView *view,
                      const Map *map, int untracked);

/* The share of the impostors in view that impostors_visit gives for this `max`. */
float impostors_share(const Impostors *impostors, const Map *map, const Camera *camera, int max);

/* Visits up to about `max` impostors that are in view and clear of obstacles, and returns how many.
 * Far cells, where sheep would hide each other, are thinned. Each impostor circles a point that
 * stays fixed as its cell's count changes. */
int impostors_visit(const Impostors *impostors, const Walls *walls, const Camera *camera,
                    Seconds time, int max, ImpostorVisitor *visit, void *context);
