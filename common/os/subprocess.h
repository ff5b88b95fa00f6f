/* A child process that never outlives its parent, with its output on pipes. */
#pragma once

#include <stddef.h>
#include <sys/types.h>

#include "base/error.h"
#include "base/tick.h"

enum { CHILD_RUNNING = -1 };

typedef struct ChildPipe {
    int descriptor; /* -1 once closed */
    char *text;     /* what has been read; of endless output, the most recent part */
    int size, capacity;
} ChildPipe;

typedef struct Child {
    pid_t pid;
    int status; /* CHILD_RUNNING, its exit status, or 128 plus the signal that ended it */
    ChildPipe out, err;
} Child;

/* `argv` is NULL-ended. A first word with no slash is looked for on PATH. */
bool child_start(Child *child, const char *const *argv, Error *error);

/* Reads what it has written, waiting up to `patience` for something, and notes if it has ended.
 * A child whose output is not read will block in the end. */
void child_pump(Child *child, Seconds patience);

void child_signal(const Child *child, int signal_number);

/* Ends it, by SIGTERM and after two seconds by force, and frees its text. Zeroed is fine. */
void child_free(Child *child);

/* The path of a program in the same folder as this one. */
void child_sibling_path(char *path, size_t size, const char *name);
