/* Stand-ins for the sheep that the client knows of only as density. */
#pragma once

#include "scene/camera.h"
#include "session/interpolation.h"

/* Zero it to start. */
typedef struct Distant {
    DensityShape shape;                              /* empty when every sheep is tracked */
    int missing[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE]; /* by row, then column */
    uint8_t tribes[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE];
    float share; /* of those, that brings their sum down to what is known to be out */
} Distant;

typedef struct StandIn {
    Vec2 position;
    float heading;
    Tribe tribe;
} StandIn;

typedef void StandInVisitor(void *context, const StandIn *sheep);

/* Finds the cells that hold more sheep than the view accounts for. */
void distant_update(Distant *distant, const Replica *replica, const View *view, const Map *map,
                    int untracked);

/* Visits up to about `most` stand-ins that are in view and clear of obstacles, and returns how
 * many. Far cells are thinned, where sheep would hide each other. Each ambles round a place that
 * it keeps as its cell's count changes. */
int distant_visit(const Distant *distant, const Walls *walls, const Lens *lens, Seconds time,
                  int most, StandInVisitor *visit, void *context);
