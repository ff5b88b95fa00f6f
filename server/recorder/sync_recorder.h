/* Records a game on the caller's thread. It may block on the disk, and never drops a tick. */
#pragma once

#include "game/game.h"

typedef struct SyncRecorder SyncRecorder;

/* Starts with the present tick. It refuses a file that exists. NULL on failure. */
SyncRecorder *sync_recorder_create(const char *path, const Game *game, Error *error);

/* Call after every step. False once a write has failed, which closing explains. */
bool sync_recorder_add_tick(SyncRecorder *recorder, const Game *game);

bool sync_recorder_close(SyncRecorder *recorder, Error *error);
