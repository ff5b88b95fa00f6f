/* Records a game without blocking it. The tick only copies the state; a thread encodes and
 * writes it. If the queue is full, ticks are dropped. */
#pragma once

#include "replication/reliable_state.h"

#define RECORDER_ROOM_FIELD "{room}"

enum { RECORDER_MAX_RELIABLE = 40 << 10 }; /* holds every player, score and kept line of chat */

/* A chunk holds a second at most, and MAP_MAX_SHEEP added up over its ticks. */
static inline bool recorder_is_chunk_full(int ticks, int flock_size)
{
    return ticks == TICK_RATE || (ticks + 1) * flock_size > MAP_MAX_SHEEP;
}

typedef struct Recorder Recorder;

/* One thread, and a limit on memory, for the recorders of any number of rooms. */
typedef struct RecorderQueue RecorderQueue;

/* `pattern` is a path, in which {time} stands for the present time, and {room} for "server". If
 * that file exists, it takes the next free name. It logs the name. NULL on failure. */
Recorder *recorder_create(const char *pattern, Error *error);

/* In this pattern, {room} stands for each room's code. NULL on failure. */
RecorderQueue *recorder_queue_create(const char *pattern, Error *error);

/* Waits until all is written. Destroy its recorders first. NULL is fine. */
void recorder_queue_destroy(RecorderQueue *queue);

/* The queue's thread creates the file at the first recorded tick, and logs any failure. */
Recorder *recorder_create_for_room(RecorderQueue *queue, RoomCode room);

/* Waits until all is written, unless it is a room's. NULL is fine. */
void recorder_destroy(Recorder *recorder);

/* Call after every step. A tick of a round that is waiting or paused is left out. */
void recorder_add_tick(Recorder *recorder, const Game *game, const ReliableState *reliable,
                       Seconds now);

/* Ends the current chunk, so that its ticks reach the file. */
void recorder_flush(Recorder *recorder);

/* False once a write has failed. */
bool recorder_is_running(Recorder *recorder);
