/* The framing of a recording: a head, then compressed blocks that are each checked on their own.
 * docs/recordings.md is the reference. */
#pragma once

#include "base/error.h"
#include "base/tick.h"
#include "protocol/wire.h"

enum {
    RECORDING_VERSION = 1,
    RECORDING_HEAD_SIZE = 12,
    BLOCK_HEADER_SIZE = 36,
    BLOCK_MAX_BODY = 128 << 20, /* before compression */
};

/* A reader skips a kind that it does not know. */
typedef enum BlockKind { BLOCK_SETTING = 1, BLOCK_TICKS } BlockKind;

typedef struct Block {
    uint16_t kind;
    uint16_t tick_count;
    Tick first_tick;
    uint32_t setting;   /* the block_setting_key of the setting that it holds, or is played on */
    uint32_t body_size; /* this and the next are filled in by block_find */
    Bytes packed;
} Block;

/* Memory that is used again and again. Zero it to start, and free `bytes` at the end. */
typedef struct BlockBuffer {
    uint8_t *bytes;
    int capacity;
} BlockBuffer;

/* Writes the head of a file, or reads it and checks that this release can go on. */
bool block_code_head(Wire *wire, Error *error);

uint32_t block_setting_key(Bytes setting);

/* The whole block as it stands in a file. Valid until the buffer is next used. */
Bytes block_pack(BlockBuffer *buffer, Block block, Bytes body);

typedef enum BlockFind {
    BLOCK_WHOLE,
    BLOCK_DAMAGED,
    BLOCK_CUT, /* the file ends before the block does */
} BlockFind;

/* Reads the block at the start of `rest`, and moves `rest` on to where the next may begin. */
BlockFind block_find(Bytes *rest, Block *block);

/* False if the body is not what its header says. Valid until the buffer is next used. */
bool block_unpack(BlockBuffer *buffer, const Block *block, Bytes *body);
