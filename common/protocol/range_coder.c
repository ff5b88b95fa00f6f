#include "protocol/range_coder.h"

enum { EVENS = 32768, SLOWEST_SHIFT = 6 };

/* The input carries on with zeros, which lets the writer stop early. */
static uint8_t next_byte(Wire *wire)
{
    uint8_t byte = 0;
    if (wire_left(wire) > 0) {
        wire_u8(wire, &byte);
    }
    return byte;
}

Coder coder_start(Wire wire)
{
    Coder coder = {.wire = wire, .high = UINT32_MAX};
    for (int i = 0; i < 4 && wire_is_reading(&wire); i++) {
        coder.code = coder.code << 8 | next_byte(&coder.wire);
    }
    return coder;
}

Bytes coder_finish(Coder *coder)
{
    uint8_t last = (uint8_t)(coder->high >> 24);
    wire_u8(&coder->wire, &last);
    return wire_written(&coder->wire);
}

static void shift_out(Coder *coder)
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

static inline bool code(Coder *coder, uint32_t chance, bool bit)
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

static inline bool code_and_learn(Coder *coder, Odds *odds, bool bit)
{
    uint32_t chance = (uint32_t)(EVENS + odds->lean);
    bit = code(coder, chance, bit);

    /* Every datagram starts afresh, so the first few bits count for much, and later ones less. */
    int shift = min_int(31 - __builtin_clz(odds->seen + 2U), SLOWEST_SHIFT);
    odds->seen = (uint16_t)min_int(odds->seen + 1, 1 << SLOWEST_SHIFT);
    chance = bit ? chance + ((UINT16_MAX - chance) >> shift) : chance - (chance >> shift);
    odds->lean = (int16_t)((int)chance - EVENS);
    return bit;
}

bool coder_bit(Coder *coder, Odds *odds, bool bit)
{
    return code_and_learn(coder, odds, bit);
}

uint32_t coder_even_bits(Coder *coder, uint32_t value, int count)
{
    uint32_t result = 0;
    while (count-- > 0) {
        result = result << 1 | code(coder, EVENS, value >> count & 1);
    }
    return result;
}

int coder_number(Coder *coder, NumberOdds *odds, int value)
{
    const uint32_t bits = (uint32_t)value;
    int length = 0;
    while (length < CODER_NUMBER_BITS &&
           code_and_learn(coder, &odds->longer[length], bits >> length != 0)) {
        length++;
    }
    if (length < 2) {
        return length;
    }
    uint32_t head = 2U | code_and_learn(coder, &odds->top[length], bits >> (length - 2) & 1);
    return (int)(head << (length - 2) | coder_even_bits(coder, bits, length - 2));
}

int coder_signed(Coder *coder, NumberOdds *odds, int value)
{
    int size = coder_number(coder, odds, value < 0 ? -value : value);
    return size > 0 && code(coder, EVENS, value < 0) ? -size : size;
}
