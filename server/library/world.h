/* What a MusterWorld holds, for the rest of the library and for `simulate`. */
#pragma once

#include <setjmp.h>

#include "library/muster.h"
#include "library/observation.h"
#include "recorder/sync_recorder.h"

enum { WORLD_MAX_DRIVERS = 128 };

struct MusterWorld {
    Game *game;
    Workers *workers;
    SyncRecorder *recorder; /* NULL unless it is recording */
    int warnings_taken;     /* of the scenario's */
    int bot_count, driver_count;
    int ids[WORLD_MAX_DRIVERS];            /* of the drivers' excavators */
    Standing standings[WORLD_MAX_DRIVERS]; /* at each driver's last observation */
    Controls advice[WORLD_MAX_DRIVERS];    /* what the bot would do at `advice_tick` */
    Tick advice_tick;                      /* -1 if nobody has asked in this round */
};

/* Fills in the error, unless it is NULL, and is false. */
bool world_fail(MusterError *error, MusterErrorCode code, const char *format, ...) PRINTF_LIKE(3);

bool world_check_range(const char *name, int64_t value, int64_t low, int64_t high,
                       MusterError *error);

bool world_read_def(const MusterWorldDef *def, WorldOptions *options, MusterError *error);

/* `count` is that of the controls. */
bool world_check_step(const MusterControls *controls, int count, int ticks, MusterError *error);

/* Where the shared library jumps when memory runs out. Each entry point that allocates sets it. */
extern _Thread_local jmp_buf world_recovery;

#define CATCH_OUT_OF_MEMORY(error)                                       \
    if (setjmp(world_recovery) != 0) {                                   \
        return world_fail(error, MUSTER_OUT_OF_MEMORY, "out of memory"); \
    }
