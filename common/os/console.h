/* Puts stdout and stderr behind queues, so that a stopped terminal or an unread pipe cannot hold up
 * the process. Past 256 KiB of backlog, log lines are dropped and counted. */
#pragma once

#include "os/output_queue.h"

/* Call these two while no other thread prints. */
bool console_start(Error *error);
void console_stop(void);

/* Waits for both streams, but at most 0.25 s for one that has stalled. */
void console_flush(void);

/* The queue behind stdout. NULL unless started. */
OutputQueue *console_output(void);
