/* Why a connection ended. It travels in the 32-bit word of the disconnect: the reason in the low
 * half, and the sender's protocol version in the high half. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

enum { PROTOCOL_VERSION = 1 };

typedef enum Goodbye {
    GOODBYE_LOST, /* nothing was heard; it may come back */
    GOODBYE_LEAVING,
    GOODBYE_SHUTDOWN,
    GOODBYE_VERSION,
    GOODBYE_FULL,
    GOODBYE_NEEDS_PASSWORD,
    GOODBYE_WRONG_PASSWORD,
    GOODBYE_MALFORMED,
    GOODBYE_CROWDED_ADDRESS,
    GOODBYE_REPLACED,
    GOODBYE_KICKED,
    GOODBYE_BANNED,
    GOODBYE_COUNT,
} Goodbye;

static inline uint32_t goodbye_word(Goodbye reason)
{
    return (uint32_t)PROTOCOL_VERSION << 16 | (uint32_t)reason;
}

static inline bool goodbye_is(uint32_t word, Goodbye reason)
{
    return (word & UINT16_MAX) == (uint32_t)reason;
}

/* The reason in plain words, for a player or a log. */
void goodbye_explain(uint32_t word, Error *error);
