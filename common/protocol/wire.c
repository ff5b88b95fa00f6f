#include "protocol/wire.h"

#include <string.h>

#include "base/utf8.h"

static bool has_room(Wire *wire, size_t size)
{
    wire->failed |= size > wire_left(wire);
    return !wire->failed;
}

void wire_raw(Wire *wire, void *bytes, size_t size)
{
    if (!has_room(wire, size)) {
        if (wire_is_reading(wire)) {
            memset(bytes, 0, size);
        }
        return;
    }
    if (size > 0 && wire_is_reading(wire)) {
        memcpy(bytes, wire->in + wire->at, size);
    } else if (size > 0) {
        memcpy(wire->out + wire->at, bytes, size);
    }
    wire->at += size;
}

static uint32_t little_endian(Wire *wire, uint32_t value, size_t size)
{
    uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
                       (uint8_t)(value >> 24)};
    wire_raw(wire, bytes, size);
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

void wire_u8(Wire *wire, uint8_t *value)
{
    wire_raw(wire, value, 1);
}

void wire_u16(Wire *wire, uint16_t *value)
{
    *value = (uint16_t)little_endian(wire, *value, 2);
}

void wire_u32(Wire *wire, uint32_t *value)
{
    *value = little_endian(wire, *value, 4);
}

void wire_varint(Wire *wire, int *value, int max)
{
    uint32_t left = (uint32_t)*value;
    uint64_t total = 0;
    uint8_t byte = 0x80;
    for (int shift = 0; (byte & 0x80) && shift < 35; shift += 7) {
        byte = (uint8_t)((left & 0x7F) | (left > 0x7F ? 0x80 : 0));
        left >>= 7;
        wire_u8(wire, &byte);
        total |= (uint64_t)(byte & 0x7F) << shift;
    }
    wire->failed |= (byte & 0x80) || total > (uint64_t)max;
    if (wire_is_reading(wire)) {
        *value = wire->failed ? 0 : (int)total;
    }
}

int wire_enum(Wire *wire, int value, int count, int fallback)
{
    int kind = (int)little_endian(wire, (uint32_t)value, 1);
    return kind < count ? kind : fallback;
}

void wire_float(Wire *wire, float *value, float low, float high)
{
    uint32_t bits;
    memcpy(&bits, value, sizeof bits);
    wire_u32(wire, &bits);
    memcpy(value, &bits, sizeof bits);
    wire->failed |= !(*value >= low && *value <= high);
    if (wire->failed && wire_is_reading(wire)) {
        *value = low;
    }
}

void wire_vec2(Wire *wire, Vec2 *value, float limit)
{
    wire_float(wire, &value->x, -limit, limit);
    wire_float(wire, &value->y, -limit, limit);
}

void wire_text(Wire *wire, char *text, size_t size)
{
    int length = (int)strnlen(text, size - 1);
    wire_varint(wire, &length, (int)size - 1);
    wire_raw(wire, text, (size_t)length);
    text[length] = '\0';
    wire->failed |= strlen(text) != (size_t)length || !utf8_is_plain(text);
    if (wire->failed && wire_is_reading(wire)) {
        text[0] = '\0';
    }
}

void wire_bytes(Wire *wire, Bytes *bytes)
{
    wire->failed |= bytes->size > UINT16_MAX;
    size_t size = (uint16_t)little_endian(wire, (uint16_t)bytes->size, 2);
    if (!wire_is_reading(wire)) {
        wire_raw(wire, (void *)bytes->start, size);
    } else if (has_room(wire, size)) {
        *bytes = (Bytes){wire->in + wire->at, size};
        wire->at += size;
    } else {
        *bytes = (Bytes){0};
    }
}
