/* Reads a recording, a tick at a time, from any keyframe. It steps over damage, and a file that
 * was cut off simply ends early. */
#pragma once

#include "protocol/level_info.h"
#include "recording/chunk.h"
#include "recording/tick_state.h"

/* A run of ticks that starts with a keyframe. */
typedef struct ChunkIndex {
    Chunk chunk;
    size_t offset;  /* in the file */
    int level_info; /* its place among the recording's setting blocks */
    bool is_bad;
} ChunkIndex;

/* Read the first two groups freely. */
typedef struct RecordingReader {
    Tick first_tick, last_tick;
    int64_t tick_count; /* that can be read */
    bool is_cut;        /* it ends partway through a block */

    /* The present tick, once recording_reader_next has given one. Bytes last until the next call.
     */
    Tick tick; /* -1 while there is none */
    bool is_keyframe;
    Bytes messages; /* protocol messages; a keyframe's tell everything afresh */
    RecordedTick recorded;
    LevelInfo level_info;
    Bytes coded_level_info;
    int level_generation; /* rises whenever the setting changes */

    char *name;
    Bytes file;
    bool is_mapped;
    int damaged_chunks;
    size_t first_damage;
    ChunkIndex *index;
    int index_entry_count, index_entry_capacity, next_index_entry;
    Chunk *level_info_chunks;
    int level_info_count, level_info_capacity, loaded_level_info;
    ChunkBuffer ticks_buffer, level_info_buffer;
    Wire ticks;
    int ticks_left;
} RecordingReader;

/* NULL if the file is missing, is no recording, or is from a newer release. */
RecordingReader *recording_reader_open(const char *path, Error *error);

/* As recording_reader_open. The bytes must outlive it. */
RecordingReader *recording_reader_parse(const char *name, Bytes bytes, Error *error);

void recording_reader_close(RecordingReader *recording);

/* Moves to the next tick that can be read. False at the end. */
bool recording_reader_next(RecordingReader *recording);

/* The next tick read is the keyframe that leads to this one; or, in a gap, the one after it. */
void recording_reader_seek(RecordingReader *recording, Tick tick);

/* False if damage has been found, with where it is and how much was saved. */
bool recording_reader_check(const RecordingReader *recording, Error *error);
