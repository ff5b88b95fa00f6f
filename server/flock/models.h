/* The table of flock models. Each is one file in models/, compiled once for every vector width. */
#pragma once

#include "base/error.h"
#include "flock/step.h"
#include "world/world_options.h"

/* The first is the default. */
#define MODEL_TABLE(ROW) \
    ROW(sheep)           \
    ROW(heading)         \
    ROW(turning)         \
    ROW(weighted)        \
    ROW(steering)        \
    ROW(tribes)          \
    ROW(vicsek)

/* Raise it in a release whose sheep, excavators or bots move differently. A server's best times
 * rank only against those of the same number. */
enum { MODEL_RELEASE = 1 };

typedef struct Block Block;

typedef struct Model {
    Rules defaults;
    bool has_memory; /* it uses Block.memory, which starts at zero */
    bool grazes; /* its sheep start at rest and can stop, know the way home, and take no noise */

    /* It senses C with neighbours_sense_far, and only now and then, so the grid is sized for the
     * other radii. It also has Block.outlook, to keep what it saw. Needs has_memory. */
    bool looks_far;

    /* Its sheep keep CONTACT_SPACING apart, and stop an excavator. Needs WANTS_BODIES. */
    bool is_solid;

    /* Sets the block's velocity, heading and memory for the end of the tick. */
    void (*steer)(Block *block);
} Model;

/* The code for one vector width. */
typedef struct Kernel {
    Simd simd;
    const Model *const *models; /* in the order of the table */
    void (*sweep)(const Step *step, const Model *model, Span slots);
} Kernel;

/* NULL-ended, in the order of the table. */
extern const char *const model_names[];

const Rules *models_defaults(int model);

/* SIMD_AUTO gives the widest that this CPU has. NULL if it lacks the width asked for. */
const Kernel *models_kernel(Simd simd, Error *error);
