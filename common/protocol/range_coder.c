#include "protocol/range_coder.h"

enum { ONE_HALF = 32768, SLOWEST_SHIFT = 6 };

/* Reads past the end give zeros, so the writer can stop early. */
static uint8_t next_byte(Wire *wire)
{
    uint8_t byte = 0;
    if (wire_left(wire) > 0) {
        wire_u8(wire, &byte);
    }
    return byte;
}

RangeCoder range_coder_start(Wire wire)
{
    RangeCoder coder = {.wire = wire, .high = UINT32_MAX};
    for (int i = 0; i < 4 && wire_is_reading(&wire); i++) {
        coder.code = coder.code << 8 | next_byte(&coder.wire);
    }
    return coder;
}

Bytes range_coder_finish(RangeCoder *coder)
{
    uint8_t last = (uint8_t)(coder->high >> 24);
    wire_u8(&coder->wire, &last);
    return wire_written(&coder->wire);
}

static void shift_out(RangeCoder *coder)
{
    uint8_t settled = (uint8_t)(coder->high >> 24);
    if (wire_is_reading(&coder->wire)) {
        coder->code = coder->code << 8 | next_byte(&coder->wire);
    } else {
        wire_u8(&coder->wire, &settled);
    }
    coder->low <<= 8;
    coder->high = coder->high << 8 | 0xFF;
}

static inline bool code(RangeCoder *coder, uint32_t chance, bool bit)
{
    uint32_t middle = coder->low + (uint32_t)((uint64_t)(coder->high - coder->low) * chance >> 16);
    bit = wire_is_reading(&coder->wire) ? coder->code <= middle : bit;
    coder->high = bit ? middle : coder->high;
    coder->low = bit ? coder->low : middle + 1;
    while ((coder->low ^ coder->high) >> 24 == 0) {
        shift_out(coder);
    }
    return bit;
}

static inline bool code_adaptive(RangeCoder *coder, BitProbability *probability, bool bit)
{
    uint32_t chance = (uint32_t)(ONE_HALF + probability->bias);
    bit = code(coder, chance, bit);

    /* Probabilities reset with each datagram, so adapt fast at first, then more slowly. */
    int shift = min_int(31 - __builtin_clz(probability->seen + 2U), SLOWEST_SHIFT);
    probability->seen = (uint16_t)min_int(probability->seen + 1, 1 << SLOWEST_SHIFT);
    chance = bit ? chance + ((UINT16_MAX - chance) >> shift) : chance - (chance >> shift);
    probability->bias = (int16_t)((int)chance - ONE_HALF);
    return bit;
}

bool range_coder_bit(RangeCoder *coder, BitProbability *probability, bool bit)
{
    return code_adaptive(coder, probability, bit);
}

uint32_t range_coder_raw_bits(RangeCoder *coder, uint32_t value, int count)
{
    uint32_t result = 0;
    while (count-- > 0) {
        result = result << 1 | code(coder, ONE_HALF, value >> count & 1);
    }
    return result;
}

int range_coder_number(RangeCoder *coder, NumberProbability *probability, int value)
{
    const uint32_t bits = (uint32_t)value;
    int length = 0;
    while (length < RANGE_CODER_NUMBER_BITS &&
           code_adaptive(coder, &probability->longer[length], bits >> length != 0)) {
        length++;
    }
    if (length < 2) {
        return length;
    }
    uint32_t head = 2U | code_adaptive(coder, &probability->top[length], bits >> (length - 2) & 1);
    return (int)(head << (length - 2) | range_coder_raw_bits(coder, bits, length - 2));
}

int range_coder_signed(RangeCoder *coder, NumberProbability *probability, int value)
{
    int size = range_coder_number(coder, probability, value < 0 ? -value : value);
    return size > 0 && code(coder, ONE_HALF, value < 0) ? -size : size;
}
