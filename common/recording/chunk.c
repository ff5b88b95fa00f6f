#include "recording/chunk.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>
#include <zstd.h>

#include "base/memory.h"
#include "os/file.h"

enum { ZSTD_LEVEL = 1 };

static const char chunk_magic[] = "MBLK";
static const uint32_t max_tick_high_bits = 1 << 20; /* so a tick is exact in a double */

/* False if the bytes read are not `magic`. */
static bool code_magic(Wire *wire, const char *magic)
{
    const size_t size = strlen(magic);
    char found[sizeof RECORDING_MAGIC];
    memcpy(found, magic, size + 1);
    wire_raw(wire, found, size);
    return !memcmp(found, magic, size);
}

bool chunk_code_file_header(Wire *wire, Error *error)
{
    uint32_t version = RECORDING_VERSION;
    const bool has_magic = code_magic(wire, RECORDING_MAGIC);
    wire_u32(wire, &version);
    if (!has_magic || wire->failed || version == 0) {
        return FAIL(error, "it is not a Muster recording");
    }
    return version <= RECORDING_VERSION ||
           FAIL(error,
                "it is a recording of format version %u; this release reads up to version %d",
                version, RECORDING_VERSION);
}

bool chunk_is_recording_file(const char *path)
{
    FILE *file = file_is_regular(path) ? fopen(path, "re") : NULL;
    char start[sizeof RECORDING_MAGIC];
    const bool has_magic =
        file && fgets(start, sizeof start, file) && !strcmp(start, RECORDING_MAGIC);
    if (file) {
        fclose(file);
    }
    return has_magic;
}

static uint32_t checksum(Bytes bytes)
{
    return XXH32(bytes.start, bytes.size, 0);
}

uint32_t chunk_level_info_key(Bytes level_info)
{
    return checksum(level_info);
}

/* `start` is the wire's buffer. False if the header read is invalid. */
static bool code_header(Wire wire, const uint8_t *start, Chunk *chunk, uint32_t *packed_checksum)
{
    uint32_t tick_low = (uint32_t)chunk->first_tick;
    uint32_t tick_high = (uint32_t)(chunk->first_tick >> 32);
    uint32_t packed_size = (uint32_t)chunk->packed.size;
    const bool has_magic = code_magic(&wire, chunk_magic);
    wire_u16(&wire, &chunk->kind);
    wire_u16(&wire, &chunk->tick_count);
    wire_u32(&wire, &tick_low);
    wire_u32(&wire, &tick_high);
    wire_u32(&wire, &chunk->level_info);
    wire_u32(&wire, &chunk->body_size);
    wire_u32(&wire, &packed_size);
    wire_u32(&wire, packed_checksum);
    const uint32_t expected = checksum((Bytes){start, wire.at});
    uint32_t found = expected;
    wire_u32(&wire, &found);

    chunk->first_tick = (Tick)(tick_high % max_tick_high_bits) << 32 | tick_low;
    chunk->packed = (Bytes){start + wire.at, packed_size};
    return has_magic && found == expected && tick_high < max_tick_high_bits &&
           chunk->body_size <= CHUNK_MAX_BODY;
}

Bytes chunk_pack(ChunkBuffer *buffer, Chunk chunk, Bytes body)
{
    assert(body.size <= CHUNK_MAX_BODY);
    const size_t room = ZSTD_compressBound(body.size);
    RESERVE(buffer->bytes, buffer->capacity, CHUNK_HEADER_SIZE + (int)room);
    uint8_t *packed = buffer->bytes + CHUNK_HEADER_SIZE;
    const size_t size = ZSTD_compress(packed, room, body.start, body.size, ZSTD_LEVEL);

    /* With no memory to compress it, the chunk is written empty, and reads as damaged. */
    chunk.packed = (Bytes){packed, ZSTD_isError(size) ? 0 : size};
    chunk.body_size = (uint32_t)body.size;
    uint32_t packed_checksum = checksum(chunk.packed);
    code_header(wire_writer(buffer->bytes, CHUNK_HEADER_SIZE), buffer->bytes, &chunk,
                &packed_checksum);
    return (Bytes){buffer->bytes, CHUNK_HEADER_SIZE + chunk.packed.size};
}

static void skip(Bytes *rest, size_t size)
{
    *rest = (Bytes){rest->start + size, rest->size - size};
}

ChunkStatus chunk_find(Bytes *rest, Chunk *chunk)
{
    *chunk = (Chunk){0};
    uint32_t packed_checksum = 0;
    if (rest->size >= CHUNK_HEADER_SIZE &&
        !code_header(wire_reader(*rest), rest->start, chunk, &packed_checksum)) {
        skip(rest, 1);
        const uint8_t *next = memmem(rest->start, rest->size, chunk_magic, strlen(chunk_magic));
        skip(rest, next ? (size_t)(next - rest->start) : rest->size);
        return CHUNK_DAMAGED;
    }
    if (rest->size < CHUNK_HEADER_SIZE + chunk->packed.size) {
        skip(rest, rest->size);
        return CHUNK_TRUNCATED;
    }
    skip(rest, CHUNK_HEADER_SIZE + chunk->packed.size);
    return checksum(chunk->packed) == packed_checksum ? CHUNK_WHOLE : CHUNK_DAMAGED;
}

bool chunk_unpack(ChunkBuffer *buffer, const Chunk *chunk, Bytes *body)
{
    RESERVE(buffer->bytes, buffer->capacity, (int)chunk->body_size + 1);
    *body = (Bytes){buffer->bytes, chunk->body_size};
    return ZSTD_decompress(buffer->bytes, body->size, chunk->packed.start, chunk->packed.size) ==
           body->size;
}
