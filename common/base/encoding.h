/* Converts the bytes of a text file to UTF-8. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending, into UTF-8 with '\n'.
 * The caller frees the result. NULL if the bytes are not text. */
char *encoding_decode(const void *bytes, size_t size, Error *error);

/* Whether encoding_decode would assume Windows-1252, which may be the wrong code page. */
bool encoding_is_guessed(const void *bytes, size_t size);
