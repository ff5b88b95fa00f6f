/* One player's controls, queued by sequence number. A tick takes exactly one, so sending more, or
 * faster, gains nothing. The queue grows to ride out jitter, and is trimmed when it need not. */
#pragma once

#include "protocol/message.h"

enum { INBOX_SIZE = 32 };

/* Zero it to start. */
typedef struct Inbox {
    Controls controls[INBOX_SIZE];
    bool present[INBOX_SIZE];
    bool has_started;
    uint16_t applied, newest; /* sequence numbers */
    Controls last;
    int hungry_ticks;
    int least_waiting, watched_ticks;
} Inbox;

void inbox_put(Inbox *inbox, const Input *input);

/* With nothing new, the last controls hold for a moment, and then the machine stops. */
Controls inbox_take(Inbox *inbox);
