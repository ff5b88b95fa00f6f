/* A binary arithmetic coder whose odds adapt as it goes, so a likely answer costs a small part of
 * a bit. As with a Wire, one call both writes and reads: it takes the value and returns it. */
#pragma once

#include "protocol/wire.h"

enum { CODER_NUMBER_BITS = 24 };

/* The chance of a 1, as learned so far. Zero it to start at evens. */
typedef struct Odds {
    int16_t lean; /* from evens, in 65536ths */
    uint16_t seen;
} Odds;

/* Numbers are coded as their length in bits, then those bits; the first of them is learned too. */
typedef struct NumberOdds {
    Odds longer[CODER_NUMBER_BITS + 1];
    Odds top[CODER_NUMBER_BITS + 1];
} NumberOdds;

typedef struct Coder {
    Wire wire;
    uint32_t low, high, code;
} Coder;

Coder coder_start(Wire wire);

/* Ends a coder that writes. Check `wire.failed` for whether it all fitted. */
Bytes coder_finish(Coder *coder);

bool coder_bit(Coder *coder, Odds *odds, bool bit);

/* Bits that are as likely to be 0 as 1. */
uint32_t coder_even_bits(Coder *coder, uint32_t value, int count);

/* From 0 up to, but not including, 2 to the CODER_NUMBER_BITS. */
int coder_number(Coder *coder, NumberOdds *odds, int value);
int coder_signed(Coder *coder, NumberOdds *odds, int value);
