/* Converts the bytes of a text file to UTF-8. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending, into UTF-8 with '\n'.
 * The caller frees the result. NULL if the bytes are not text. */
char *encoding_decode(const void *bytes, size_t size, Error *error);

/* Whether encoding_decode falls back on Windows-1252, which no mark tells from another code page.
 */
bool encoding_is_guessed(const void *bytes, size_t size);
