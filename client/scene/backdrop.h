/* Procedural land beyond the fence: a verge, then plots with hedgerows between them. It keeps no
 * state: a position always gives the same result. */
#pragma once

#include "scene/props.h"

/* Metres of open grass outside the fence, which the chase camera swings out over. */
#define BACKDROP_VERGE 15.0F

typedef enum Crop { CROP_PASTURE, CROP_WHEAT, CROP_GREENS, CROP_WOOD } Crop;

typedef struct Plot {
    Box box;
    Crop crop;
    bool has_mill;
    Random rng; /* copy it before use */
} Plot;

typedef void PlotVisitor(void *context, const Plot *plot);

/* Each visits at least what reaches into the box, and takes time in proportion to its area. */
void backdrop_visit_plots(const Map *map, Box box, PlotVisitor *visit, void *context);
void backdrop_visit_props(const Map *map, Box box, PropVisitor *visit, void *context);
