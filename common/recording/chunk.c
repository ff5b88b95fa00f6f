#include "recording/chunk.h"

#include <assert.h>
#include <string.h>
#include <xxhash.h>
#include <zstd.h>

#include "base/memory.h"
#include "recording/trace_csv.h"

enum { ZSTD_LEVEL = 1 };

static const char file_magic[8] = RECORDING_MAGIC;
static const char block_magic[4] = "MBLK";
static const uint32_t most_tick_high_bits = 1 << 20; /* so a tick is exact in a double */

/* False if the bytes that were read are not these. */
static bool code_magic(Wire *wire, const char *magic, size_t size)
{
    char found[sizeof file_magic];
    memcpy(found, magic, size);
    wire_raw(wire, found, size);
    return !memcmp(found, magic, size);
}

bool block_code_head(Wire *wire, Error *error)
{
    uint32_t version = RECORDING_VERSION;
    const bool is_ours = code_magic(wire, file_magic, sizeof file_magic);
    wire_u32(wire, &version);
    if (!is_ours || wire->failed || version == 0) {
        return FAIL(error, "it is not a Muster recording");
    }
    return version <= RECORDING_VERSION ||
           FAIL(error,
                "it is a recording of format version %u; this release reads up to version %d",
                version, RECORDING_VERSION);
}

static uint32_t checksum(Bytes bytes)
{
    return XXH32(bytes.start, bytes.size, 0);
}

uint32_t block_setting_key(Bytes setting)
{
    return checksum(setting);
}

/* `start` is where the wire's bytes are. False if what was read is no header. */
static bool code_header(Wire wire, const uint8_t *start, Block *block, uint32_t *packed_checksum)
{
    uint32_t tick_low = (uint32_t)block->first_tick;
    uint32_t tick_high = (uint32_t)(block->first_tick >> 32);
    uint32_t packed_size = (uint32_t)block->packed.size;
    const bool is_ours = code_magic(&wire, block_magic, sizeof block_magic);
    wire_u16(&wire, &block->kind);
    wire_u16(&wire, &block->tick_count);
    wire_u32(&wire, &tick_low);
    wire_u32(&wire, &tick_high);
    wire_u32(&wire, &block->setting);
    wire_u32(&wire, &block->body_size);
    wire_u32(&wire, &packed_size);
    wire_u32(&wire, packed_checksum);
    const uint32_t right = checksum((Bytes){start, wire.at});
    uint32_t found = right;
    wire_u32(&wire, &found);

    block->first_tick = (Tick)(tick_high % most_tick_high_bits) << 32 | tick_low;
    block->packed = (Bytes){start + wire.at, packed_size};
    return is_ours && found == right && tick_high < most_tick_high_bits &&
           block->body_size <= BLOCK_MAX_BODY;
}

Bytes block_pack(BlockBuffer *buffer, Block block, Bytes body)
{
    assert(body.size <= BLOCK_MAX_BODY);
    const size_t room = ZSTD_compressBound(body.size);
    RESERVE(buffer->bytes, buffer->capacity, BLOCK_HEADER_SIZE + (int)room);
    uint8_t *packed = buffer->bytes + BLOCK_HEADER_SIZE;
    const size_t size = ZSTD_compress(packed, room, body.start, body.size, ZSTD_LEVEL);

    /* With no memory to compress it, the block goes out empty, and reads as damaged. */
    block.packed = (Bytes){packed, ZSTD_isError(size) ? 0 : size};
    block.body_size = (uint32_t)body.size;
    uint32_t packed_checksum = checksum(block.packed);
    code_header(wire_writer(buffer->bytes, BLOCK_HEADER_SIZE), buffer->bytes, &block,
                &packed_checksum);
    return (Bytes){buffer->bytes, BLOCK_HEADER_SIZE + block.packed.size};
}

static void skip(Bytes *rest, size_t size)
{
    *rest = (Bytes){rest->start + size, rest->size - size};
}

BlockFind block_find(Bytes *rest, Block *block)
{
    *block = (Block){0};
    uint32_t packed_checksum = 0;
    if (rest->size >= BLOCK_HEADER_SIZE &&
        !code_header(wire_reader(*rest), rest->start, block, &packed_checksum)) {
        skip(rest, 1);
        const uint8_t *next = memmem(rest->start, rest->size, block_magic, sizeof block_magic);
        skip(rest, next ? (size_t)(next - rest->start) : rest->size);
        return BLOCK_DAMAGED;
    }
    if (rest->size < BLOCK_HEADER_SIZE + block->packed.size) {
        skip(rest, rest->size);
        return BLOCK_CUT;
    }
    skip(rest, BLOCK_HEADER_SIZE + block->packed.size);
    return checksum(block->packed) == packed_checksum ? BLOCK_WHOLE : BLOCK_DAMAGED;
}

bool block_unpack(BlockBuffer *buffer, const Block *block, Bytes *body)
{
    RESERVE(buffer->bytes, buffer->capacity, (int)block->body_size + 1);
    *body = (Bytes){buffer->bytes, block->body_size};
    return ZSTD_decompress(buffer->bytes, body->size, block->packed.start, block->packed.size) ==
           body->size;
}
