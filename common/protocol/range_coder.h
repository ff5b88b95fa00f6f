/* An adaptive binary arithmetic coder. As with a Wire, one call both writes and reads: it takes the
 * value and returns it. */
#pragma once

#include "protocol/wire.h"

enum { RANGE_CODER_NUMBER_BITS = 24 };

/* The learned probability of a 1. */
typedef struct BitProbability {
    int16_t bias; /* from one half, in 65536ths */
    uint16_t seen;
} BitProbability;

/* A number is coded as its bit length, then its bits, of which the first is adaptive too. */
typedef struct NumberProbability {
    BitProbability longer[RANGE_CODER_NUMBER_BITS + 1];
    BitProbability top[RANGE_CODER_NUMBER_BITS + 1];
} NumberProbability;

typedef struct RangeCoder {
    Wire wire;
    uint32_t low, high, code;
} RangeCoder;

RangeCoder range_coder_start(Wire wire);

/* Ends a coder that writes. Check `wire.failed` for whether it all fitted. */
Bytes range_coder_finish(RangeCoder *coder);

bool range_coder_bit(RangeCoder *coder, BitProbability *probability, bool bit);

/* Bits that are as likely to be 0 as 1. */
uint32_t range_coder_raw_bits(RangeCoder *coder, uint32_t value, int count);

/* The magnitude is below 2^RANGE_CODER_NUMBER_BITS. */
int range_coder_number(RangeCoder *coder, NumberProbability *probability, int value);
int range_coder_signed(RangeCoder *coder, NumberProbability *probability, int value);
