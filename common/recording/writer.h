/* A recording being written: it gathers ticks into blocks, and appends each block whole. Every
 * call may wait on the disk. After a failed write, which it logs, it does nothing more. */
#pragma once

#include "recording/chunk.h"
#include "recording/tick_state.h"

typedef struct Tape Tape;

/* Refuses a file that exists, unless it is a pipe or a device. NULL on failure. */
Tape *tape_create(const char *path, Error *error);

/* Writes what is left. A file that never got a tick is removed. */
void tape_close(Tape *tape);

/* Ends the block, and makes the ticks that follow belong to this setting. */
void tape_put_setting(Tape *tape, Bytes setting);

/* Ticks within a block must follow each other, and the first one's news must tell everything. */
void tape_put_tick(Tape *tape, Tick tick, Bytes news, const Still *still);

void tape_end_block(Tape *tape);

bool tape_has_failed(const Tape *tape);
