/* Writes a recording, one whole chunk at a time. Any call may block on the disk. After a failed
 * write, it closes the file. */
#pragma once

#include "recording/chunk.h"
#include "recording/tick_state.h"

typedef struct RecordingWriter RecordingWriter;

/* Refuses a file that exists, unless it is a pipe or a device. NULL on failure. */
RecordingWriter *recording_writer_create(const char *path, Error *error);

/* Writes what is left. A file that never got a tick is removed. False if any write failed. */
bool recording_writer_close(RecordingWriter *writer, Error *error);

/* Ends the chunk. The ticks that follow belong to this level. */
void recording_writer_put_level_info(RecordingWriter *writer, Bytes level_info);

/* A chunk's ticks must be consecutive, and the first one's messages must hold the full state. */
void recording_writer_put_tick(RecordingWriter *writer, Tick tick, Bytes messages,
                               const RecordedTick *recorded);

void recording_writer_end_chunk(RecordingWriter *writer);

/* NULL unless a write has failed. */
const Error *recording_writer_failure(const RecordingWriter *writer);
