/* Records a hosted game without holding it up. The tick only copies the state; a thread codes,
 * compresses and writes it. When that thread falls far behind, ticks are left out. */
#pragma once

#include "replication/reliable_state.h"

typedef struct Recorder Recorder;

/* NULL on failure. */
Recorder *recorder_create(const char *path, Error *error);

/* Waits until all is written. NULL is fine. */
void recorder_destroy(Recorder *recorder);

/* Takes the present tick. */
void recorder_add_tick(Recorder *recorder, const Game *game, const ReliableState *reliable,
                       Seconds now);

/* Says that no tick is coming soon, so that those taken are written. */
void recorder_flush(Recorder *recorder);

/* False once a write has failed. */
bool recorder_is_running(Recorder *recorder);
