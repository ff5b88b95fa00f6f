/* Decodes UTF-8, and makes untrusted text safe to print. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_INVALID = 0x110000 };

/* Reads one character and steps past it. A bad byte gives UTF8_INVALID and is stepped over. */
uint32_t utf8_next(const char **cursor);

/* Plain text is valid UTF-8 with no control characters, line breaks or direction overrides. */
bool utf8_is_plain(const char *text);

/* Copies as many whole characters as fit, with '?' for each one that is not plain. */
void utf8_copy_plain(char *out, size_t size, const char *text);
