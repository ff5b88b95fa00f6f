/* Converts the bytes of a text file to UTF-8. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending, into UTF-8 with '\n'.
 * The caller frees the result. NULL if the bytes are not text. */
char *text_encoding_decode(const void *bytes, size_t size, Error *error);

/* Whether text_encoding_decode would assume Windows-1252, which may be the wrong code page. */
bool text_encoding_is_guessed(const void *bytes, size_t size);
