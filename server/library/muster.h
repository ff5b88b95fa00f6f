/* libmuster: Muster's simulator, for a controller of your own. The manual is docs/library.md.
 *
 * Units are metres, seconds and radians, and a tick is 1/30 s. The same definition and controls
 * give the same bits. Nothing here prints or exits: a call that fails returns false or NULL, and
 * fills in `error`, which may be NULL. Use each world or batch from one thread at a time. */
#ifndef MUSTER_H
#define MUSTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The release, such as "0.3.0". */
const char *muster_version(void);

typedef enum MusterErrorCode {
    MUSTER_BAD_INPUT = 1, /* an argument or the scenario; the call changed nothing */
    MUSTER_WRITE_FAILED,  /* the recording has stopped; the world can go on */
    MUSTER_OUT_OF_MEMORY, /* reset the world or destroy it; what was half made has leaked */
} MusterErrorCode;

typedef struct MusterError {
    MusterErrorCode code;
    char text[1020]; /* one line of UTF-8, with the file and line of a fault in a scenario */
} MusterError;

/* Start from muster_default_world_def(). Nothing that it points to need outlive the call. */
typedef struct MusterWorldDef {
    size_t size;            /* lets later releases add members */
    const char *scenario;   /* a built-in name or a path; NULL for "paddock" */
    const char *text;       /* if not NULL, a scenario file's text, which `scenario` only names */
    const char *const *set; /* overrides, such as "fear.weight=2", and then NULL */
    const char *skill;      /* of the bots: "easy", "normal", or NULL for "hard" */
    const char *simd;       /* "baseline", "avx2", "avx512", or NULL for the widest */
    int64_t seed;           /* -1 for the scenario's */
    int sheep;              /* 0 for the scenario's; the map grows to keep the density */
    int drivers;            /* excavators that the caller controls; up to 128 */
    int bots;               /* up to 128 */
    int threads;            /* up to 64; 0 chooses */
} MusterWorldDef;

static inline MusterWorldDef muster_default_world_def(void)
{
    const MusterWorldDef def = {sizeof def, NULL, NULL, NULL, NULL, NULL, -1, 0, 0, 0, 0};
    return def;
}

/* Each lever is clamped to -1 to 1: forwards, left, the cab left, the boom up. The horn sounds
 * above 0.5. NaN and infinity are errors. */
typedef struct MusterControls {
    float drive, steer, swing, lift, horn;
} MusterControls;

/* One round of one scenario. */
typedef struct MusterWorld MusterWorld;

MusterWorld *muster_world_create(const MusterWorldDef *def, MusterError *error);
void muster_world_destroy(MusterWorld *world); /* NULL is fine */

/* Back to tick 0, exactly as if it had been created with this seed, from 0 up. */
bool muster_world_reset(MusterWorld *world, int64_t seed, MusterError *error);

/* Holds the controls, one for each driver, for that many ticks, or until the round ends. With
 * NULL, every lever is at rest. A round that has ended stands still. */
bool muster_world_step(MusterWorld *world, const MusterControls *controls, int ticks,
                       MusterError *error);

/* Writes what the built-in bot would do now, in each driver's place. */
bool muster_world_ask_bot(MusterWorld *world, MusterControls *controls, MusterError *error);

/* Records to a new file, which `muster --replay` plays, until the round ends or is reset. A call
 * with NULL ends it too, and unlike destroying the world, says whether all was written. */
bool muster_world_record(MusterWorld *world, const char *path, MusterError *error);

/* Gives each likely slip in the scenario, or thing that went wrong in play, once. */
bool muster_world_take_warning(MusterWorld *world, MusterError *warning);

typedef enum MusterOutcome { MUSTER_RUNNING, MUSTER_ALL_HOME, MUSTER_TIME_UP } MusterOutcome;
typedef enum MusterTribe { MUSTER_NO_TRIBE, MUSTER_RED, MUSTER_BLUE } MusterTribe;

typedef struct MusterState {
    int64_t seed, tick;
    int sheep, home;
    MusterOutcome outcome;
    MusterTribe winner;  /* in versus; MUSTER_NO_TRIBE for a draw */
    float width, height; /* of the field, whose centre is the origin */
    int64_t reserved[8];
} MusterState;

MusterState muster_world_state(const MusterWorld *world);

/* Covers every sheep and excavator. `muster-server simulate` prints the same number. */
uint64_t muster_world_hash(MusterWorld *world);

/* Sheep are in order of id, and NaN once home. The drivers come first among the excavators. */
typedef enum MusterArray {
    MUSTER_SHEEP_POSITIONS,  /* x, y */
    MUSTER_SHEEP_VELOCITIES, /* x, y */
    MUSTER_SHEEP_TRIBES,     /* a MusterTribe, even once home */
    MUSTER_SHEEP_ROUTES,     /* home, round obstacles: direction x, y, and length, or infinity */
    MUSTER_EXCAVATORS,       /* x, y, vx, vy, heading, cab, boom, tribe, score */
    MUSTER_HOUSES,           /* x, y, radius, tribe */
    /* x0, y0, x1, y1, radius; the obstacle's index; its shape: 0 circle, 1 polygon, 2 line; and
     * its look: 0 tree, 1 fence, 2 pond, 3 rock */
    MUSTER_OBSTACLE_EDGES,
} MusterArray;

/* Returns how many floats the array has, and writes the first `capacity` of them. */
size_t muster_world_read(MusterWorld *world, MusterArray array, float *floats, size_t capacity);

/* Many worlds of one definition, which step in one call, on threads. */
typedef struct MusterBatch MusterBatch;

enum { MUSTER_MAX_WORLDS = 65536, MUSTER_OBSERVATION_SIZE = 43 };

/* What one step did for one driver. */
typedef struct MusterTransition {
    int64_t tick;
    int home, arrived; /* of the driver's sheep: in all, and in this step */
    float progress;    /* by how much their mean route home has shortened */
    float reward;
    bool terminated, truncated; /* by MUSTER_ALL_HOME, and by MUSTER_TIME_UP */
} MusterTransition;

/* World i starts with the definition's seed plus i. `def->threads` is for the whole batch. */
MusterBatch *muster_batch_create(const MusterWorldDef *def, int count, MusterError *error);
void muster_batch_destroy(MusterBatch *batch); /* NULL is fine */

/* The batch owns it. NULL if there is no such index. Only world 0 has the scenario's warnings. */
MusterWorld *muster_batch_world(MusterBatch *batch, int index);

/* Steps every world, but resets each one whose entry in `seeds` is not negative. The other arrays
 * are by world, then by driver, and an observation is MUSTER_OBSERVATION_SIZE floats. Any of the
 * four may be NULL. If one world fails, the others have still stepped. */
bool muster_batch_step(MusterBatch *batch, const MusterControls *controls, int ticks,
                       const int64_t *seeds, float *observations, MusterTransition *transitions,
                       MusterError *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
