/* The recording file format: a header, then compressed, checksummed chunks. docs/recordings.md is
 * the reference. */
#pragma once

#include "base/error.h"
#include "base/tick.h"
#include "protocol/wire.h"

#define RECORDING_MAGIC "MUSTREC\n"

enum {
    RECORDING_VERSION = 1,
    RECORDING_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 36,
    CHUNK_MAX_BODY = 128 << 20, /* before compression */
};

/* A reader skips a kind that it does not know. */
typedef enum ChunkKind { CHUNK_LEVEL_INFO = 1, CHUNK_TICKS } ChunkKind;

typedef struct Chunk {
    uint16_t kind;
    uint16_t tick_count;
    Tick first_tick;
    uint32_t level_info; /* the chunk_level_info_key of its level */
    uint32_t body_size;  /* this and `packed` are set by chunk_find */
    Bytes packed;
} Chunk;

/* A reusable buffer. Its owner frees `bytes`. */
typedef struct ChunkBuffer {
    uint8_t *bytes;
    int capacity;
} ChunkBuffer;

/* Writes the file header, or reads it and checks its magic and version. */
bool chunk_code_file_header(Wire *wire, Error *error);

/* A recording cannot be made again, so no output may overwrite one. */
bool chunk_is_recording_file(const char *path);

uint32_t chunk_level_info_key(Bytes level_info);

/* Returns the chunk with its header. Valid until the buffer is next used. */
Bytes chunk_pack(ChunkBuffer *buffer, Chunk chunk, Bytes body);

typedef enum ChunkStatus { CHUNK_WHOLE, CHUNK_DAMAGED, CHUNK_TRUNCATED } ChunkStatus;

/* Reads the chunk at the start of `rest`, and advances `rest` to the next one. */
ChunkStatus chunk_find(Bytes *rest, Chunk *chunk);

/* False if the body is not what its header says. Valid until the buffer is next used. */
bool chunk_unpack(ChunkBuffer *buffer, const Chunk *chunk, Bytes *body);
