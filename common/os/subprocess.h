/* A child process that never outlives its parent, with its output on pipes. */
#pragma once

#include <stddef.h>
#include <sys/types.h>

#include "base/error.h"
#include "base/tick.h"

enum { SUBPROCESS_RUNNING = -1 };

typedef struct SubprocessPipe {
    int descriptor; /* -1 once closed */
    char *text;     /* its output; past 8 MiB, only the latest part */
    int size, capacity;
} SubprocessPipe;

typedef struct Subprocess {
    pid_t pid;
    int status; /* SUBPROCESS_RUNNING, its exit status, or 128 plus the signal that ended it */
    SubprocessPipe out, err;
} Subprocess;

/* `argv` is NULL-ended. A first word with no slash is looked for on PATH. */
bool subprocess_start(Subprocess *child, const char *const *argv, Error *error);

/* Reads its output, waiting up to `timeout` for some, and updates `status`. A child blocks if its
 * output is never read. */
void subprocess_poll(Subprocess *child, Seconds timeout);

void subprocess_signal(const Subprocess *child, int signal_number);

/* Sends SIGTERM, then SIGKILL after 2 s, and frees its output. Zeroed is fine. */
void subprocess_free(Subprocess *child);

/* The path of a program in the same folder as this one. */
void subprocess_sibling_path(char *path, size_t size, const char *name);
