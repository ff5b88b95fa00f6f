/* One player's controls, queued by sequence number. A tick takes exactly one, so sending more, or
 * faster, gains nothing. The queue grows to ride out jitter, and is trimmed when it need not. */
#pragma once

#include "protocol/message.h"

enum { INPUT_BUFFER_SIZE = 32 };

/* Zero it to start. */
typedef struct InputBuffer {
    Controls controls[INPUT_BUFFER_SIZE];
    bool present[INPUT_BUFFER_SIZE];
    bool has_started;
    uint16_t applied, newest; /* sequence numbers */
    Controls last;
    int hungry_ticks;
    int min_waiting, watched_ticks;
} InputBuffer;

void input_buffer_put(InputBuffer *input_buffer, const InputMessage *input);

/* With nothing new, the last controls hold for a moment, and then the machine stops. */
Controls input_buffer_take(InputBuffer *input_buffer);
