/* File access. Every Error names the path. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "base/error.h"
#include "base/tick.h"

bool file_exists(const char *path);
bool file_is_regular(const char *path);
bool file_is_pipe(const char *path); /* `path` may be NULL */

/* Reads a file or pipe of at most `limit` bytes, and puts a NUL after them. The caller frees the
 * result. NULL on failure, or if SIGINT or SIGTERM comes while it waits. */
char *file_read(const char *path, size_t limit, size_t *size, Error *error);

/* From now on file_read refuses a pipe or a terminal, in the whole process, rather than wait. */
void file_refuse_pipes(void);

/* Maps a regular file, read-only. An empty one gives NULL bytes, with nothing to unmap. */
bool file_map(const char *path, const uint8_t **bytes, size_t *size, Error *error);
void file_unmap(const uint8_t *bytes, size_t size);

#define FILE_LOCK_TIMEOUT 1.0

/* Rewrites the file that `path` leads to, under flock(), keeping its mode and owner. It renames a
 * copy over the file, or writes in place if that is refused or would lose an owner, a hard link or
 * an access list. A full disk leaves the old file whole. A pipe or a device is written to. */
bool file_replace(const char *path, const void *bytes, size_t size, Error *error);

/* Prints a file's new contents to `out`. `old` has a NUL after it, and is empty for a missing
 * file. Returns false, having set the error, to leave the file alone. */
typedef bool FileEditor(void *context, const char *old, size_t size, FILE *out, Error *error);

typedef struct FileUpdate {
    const char *path;
    size_t limit;         /* bytes, before and after */
    Seconds lock_timeout; /* 0 tries once */
    FileEditor *edit;
    void *context;
} FileUpdate;

typedef enum FileUpdateResult { FILE_UPDATED, FILE_LOCKED, FILE_FAILED } FileUpdateResult;

/* Reads, edits and rewrites a regular file as file_replace does, all under one lock, so that no
 * other process's change is lost. It makes any missing folders. */
FileUpdateResult file_update(const FileUpdate *update, Error *error);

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

/* On failure, see errno. A pipe that stays full for 5 s, or past an overdue stop, fails. */
bool file_append(AppendFile *file, const uint8_t *bytes, size_t size);

/* Removes what a failed append left at the end of a new file. */
bool file_append_undo(const AppendFile *file);
void file_append_close(const AppendFile *file);

/* Whether both paths lead to one regular file, by any name or link, or would once it is made.
 * Either may be NULL. */
bool file_is_same(const char *a, const char *b);
