/* File access. Every Error names the path. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

bool file_exists(const char *path);
bool file_is_regular(const char *path);

/* Reads a file or pipe of at most `limit` bytes, and puts a NUL after them. The caller frees the
 * result. NULL on failure. */
char *file_read(const char *path, size_t limit, size_t *size, Error *error);

/* Maps a regular file, read-only. An empty one gives NULL bytes, with nothing to unmap. */
bool file_map(const char *path, const uint8_t **bytes, size_t *size, Error *error);
void file_unmap(const uint8_t *bytes, size_t size);

/* Writes to a temporary name and renames, so a failure leaves any old file whole. */
bool file_replace(const char *path, const void *bytes, size_t size, Error *error);

/* Call first. Opens /dev/null on any closed standard stream, or the next file or socket would get
 * its descriptor, and the log would be written into it. */
void file_guard_standard_streams(void);

/* Makes the folders that a file at `path` would be in, for their owner alone. */
bool file_make_folders_for(const char *path, Error *error);

typedef struct AppendFile {
    int descriptor;
    bool is_new; /* false for a pipe or a device */
    int64_t size;
} AppendFile;

/* Creates a file, or opens a pipe or a device. Never overwrites. On failure, see errno. */
bool file_append_open(AppendFile *file, const char *path);

/* On failure, see errno. A pipe that stays full for 5 s is a failure. */
bool file_append(AppendFile *file, const uint8_t *bytes, size_t size);

/* Removes what a failed append left at the end of a new file. */
bool file_append_undo(const AppendFile *file);
void file_append_close(const AppendFile *file);

/* Whether both paths lead to one regular file, by any name or link. Either may be NULL. */
bool file_is_same(const char *a, const char *b);
