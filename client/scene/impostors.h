/* Stand-ins for the sheep that the client knows of only as density. */
#pragma once

#include "scene/camera.h"
#include "session/interpolation.h"

/* Zero it to start. */
typedef struct Impostors {
    DensityShape shape;                              /* empty when every sheep is tracked */
    int missing[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE]; /* by row, then column */
    uint8_t tribes[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE];
    float share; /* of those, that brings their sum down to what is known to be out */
} Impostors;

typedef struct Impostor {
    Vec2 position;
    float heading;
    Tribe tribe;
} Impostor;

typedef void ImpostorVisitor(void *context, const Impostor *sheep);

/* Finds the cells that hold more sheep than the view accounts for. */
void impostors_update(Impostors *impostors, const SnapshotBuffer *snapshot_buffer,
                      const WorldView *view, const Map *map, int untracked);

/* Visits up to about `max` stand-ins that are in view and clear of obstacles, and returns how
 * many. Far cells are thinned, where sheep would hide each other. Each ambles round a place that
 * it keeps as its cell's count changes. */
int impostors_visit(const Impostors *impostors, const Walls *walls, const Camera *camera,
                    Seconds time, int max, ImpostorVisitor *visit, void *context);
