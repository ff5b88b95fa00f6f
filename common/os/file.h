/* Whole files. Every error names the path. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* Reads a file or pipe of at most `limit` bytes, and puts a NUL after them. The caller frees the
 * result. NULL on failure. */
char *file_read(const char *path, size_t limit, size_t *size, Error *error);

/* Writes to a temporary name and renames, so a failure leaves any old file whole. */
bool file_replace(const char *path, const void *bytes, size_t size, Error *error);

/* Call first. Puts /dev/null in the place of a standard stream that the parent left closed, or
 * the next file or socket to be opened would take that place, and be written over by the log. */
void file_guard_standard_streams(void);

/* Makes the folders that a file at `path` would be in, for their owner alone. */
bool file_make_folders_for(const char *path, Error *error);
