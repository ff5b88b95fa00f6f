/* A recording being written: it gathers ticks into blocks, and appends each block whole. Every
 * call may wait on the disk. After a failed write, which it logs, it does nothing more. */
#pragma once

#include "recording/chunk.h"
#include "recording/tick_state.h"

typedef struct RecordingWriter RecordingWriter;

/* Refuses a file that exists, unless it is a pipe or a device. NULL on failure. */
RecordingWriter *recording_writer_create(const char *path, Error *error);

/* Writes what is left. A file that never got a tick is removed. */
void recording_writer_close(RecordingWriter *writer);

/* Ends the block, and makes the ticks that follow belong to this setting. */
void recording_writer_put_level_info(RecordingWriter *writer, Bytes level_info);

/* Ticks within a block must follow each other, and the first one's news must tell everything. */
void recording_writer_put_tick(RecordingWriter *writer, Tick tick, Bytes messages,
                               const RecordedTick *recorded);

void recording_writer_end_chunk(RecordingWriter *writer);

bool recording_writer_has_failed(const RecordingWriter *writer);
