/* Bounds-checked serialisation. The same call writes a value or reads it, so a
 * message is described once. Numbers are little-endian.
 *
 * Running off the end, or meeting a value out of range, sets `failed`. Reads then give the lowest
 * value allowed, so a caller need only check once, at the end. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/vec2.h"

typedef struct Wire {
    const uint8_t *in; /* NULL when writing */
    uint8_t *out;      /* NULL when reading */
    size_t size, at;
    bool failed;
} Wire;

/* A borrowed span of bytes. */
typedef struct Bytes {
    const uint8_t *start;
    size_t size;
} Bytes;

static inline Wire wire_reader(Bytes bytes)
{
    return (Wire){.in = bytes.start, .size = bytes.size};
}

static inline Wire wire_writer(uint8_t *buffer, size_t size)
{
    return (Wire){.out = buffer, .size = size};
}

static inline bool wire_is_reading(const Wire *wire)
{
    return wire->out == NULL;
}

static inline Bytes wire_written(const Wire *wire)
{
    return (Bytes){wire->out, wire->at};
}

static inline size_t wire_left(const Wire *wire)
{
    return wire->size - wire->at;
}

void wire_raw(Wire *wire, void *bytes, size_t size);
void wire_u8(Wire *wire, uint8_t *value);
void wire_u16(Wire *wire, uint16_t *value);
void wire_u32(Wire *wire, uint32_t *value);

/* From 0 to `max`, in seven-bit groups: one byte up to 127. */
void wire_varint(Wire *wire, int *value, int max);

/* One byte. A value of `count` or more, from a later release, reads as `fallback`. */
int wire_enum(Wire *wire, int value, int count, int fallback);

/* NaN is out of every range. */
void wire_float(Wire *wire, float *value, float low, float high);
void wire_vec2(Wire *wire, Vec2 *value, float limit);

/* Plain text, as base/utf8.h defines it, that fits in `size` bytes with its NUL. */
void wire_text(Wire *wire, char *text, size_t size);

/* A 16-bit length and that many bytes. A read points into the wire's own buffer. */
void wire_bytes(Wire *wire, Bytes *bytes);
