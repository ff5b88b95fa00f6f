/* A jitter buffer for one player's controls. Each tick pops one, so sending more gains nothing. */
#pragma once

#include "protocol/message.h"

enum { INPUT_BUFFER_SIZE = 32 };

typedef struct InputBuffer {
    Controls controls[INPUT_BUFFER_SIZE];
    bool present[INPUT_BUFFER_SIZE];
    bool has_started;
    uint16_t applied, newest; /* sequence numbers */
    Controls last;
    int starved_ticks;
    int min_depth, window_ticks;
} InputBuffer;

void input_buffer_push(InputBuffer *buffer, const InputMessage *input);

/* When empty, repeats the last controls for 8 ticks, then returns zero controls. */
Controls input_buffer_pop(InputBuffer *buffer);
