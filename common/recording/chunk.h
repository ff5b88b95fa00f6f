/* The framing of a recording: a head, then compressed blocks that are each checked on their own.
 * docs/recordings.md is the reference. */
#pragma once

#include "base/error.h"
#include "base/tick.h"
#include "protocol/wire.h"

#define RECORDING_MAGIC "MUSTREC\n"

enum {
    RECORDING_VERSION = 1,
    RECORDING_HEAD_SIZE = 12,
    CHUNK_HEADER_SIZE = 36,
    CHUNK_MAX_BODY = 128 << 20, /* before compression */
};

/* A reader skips a kind that it does not know. */
typedef enum ChunkKind { CHUNK_LEVEL_INFO = 1, CHUNK_TICKS } ChunkKind;

typedef struct Chunk {
    uint16_t kind;
    uint16_t tick_count;
    Tick first_tick;
    uint32_t
        level_info;     /* the chunk_level_info_key of the setting that it holds, or is played on */
    uint32_t body_size; /* this and the next are filled in by chunk_find */
    Bytes packed;
} Chunk;

/* Memory that is used again and again. Zero it to start, and free `bytes` at the end. */
typedef struct ChunkBuffer {
    uint8_t *bytes;
    int capacity;
} ChunkBuffer;

/* Writes the head of a file, or reads it and checks that this release can go on. */
bool chunk_code_file_header(Wire *wire, Error *error);

/* A recording cannot be made again, so no output may overwrite one. */
bool chunk_is_recording_file(const char *path);

uint32_t chunk_level_info_key(Bytes level_info);

/* The whole block as it stands in a file. Valid until the buffer is next used. */
Bytes chunk_pack(ChunkBuffer *buffer, Chunk chunk, Bytes body);

typedef enum ChunkStatus {
    CHUNK_WHOLE,
    CHUNK_DAMAGED,
    CHUNK_CUT, /* the file ends before the block does */
} ChunkStatus;

/* Reads the block at the start of `rest`, and moves `rest` on to where the next may begin. */
ChunkStatus chunk_find(Bytes *rest, Chunk *chunk);

/* False if the body is not what its header says. Valid until the buffer is next used. */
bool chunk_unpack(ChunkBuffer *buffer, const Chunk *chunk, Bytes *body);
