/* UTF-8 text: decoding files into it, and keeping other people's text harmless. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { UTF8_INVALID = 0x110000 };

/* Reads one character and steps past it. A bad byte gives UTF8_INVALID and is stepped over. */
uint32_t utf8_next(const char **cursor);

/* Plain text is valid UTF-8 with no control characters, line breaks or direction overrides. */
bool utf8_is_plain(const char *text);

/* Checks that text is plain, and fits in `size` bytes with its NUL. */
bool text_check(const char *text, size_t size, Error *error);

/* Copies as many whole characters as fit, with '?' for each one that is not plain. */
void utf8_copy_plain(char *out, size_t size, const char *text);

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending, into UTF-8 with '\n'.
 * The caller frees the result. NULL if the bytes are not text. */
char *encoding_decode(const void *bytes, size_t size, Error *error);

/* Whether encoding_decode falls back on Windows-1252, which no mark tells from another code page.
 */
bool encoding_is_guessed(const void *bytes, size_t size);

/* Cuts spaces and tabs from both ends, in place. */
char *text_trim(char *text);

/* Ignoring the case of ASCII letters. */
bool text_equal(const char *a, const char *b);

/* The place of `word` in a NULL-ended list, ignoring case, or -1. */
int text_find(const char *const *words, const char *word);

/* Writes a NULL-ended list as "a, b or c". */
void text_list(char *out, size_t size, const char *const *words);

/* Finds the known word that a mistyped one most resembles. Start with only `typed` set. */
typedef struct Suggestion {
    const char *typed;
    const char *best; /* NULL until something is offered */
    int edits;
} Suggestion;

void text_suggest(Suggestion *suggestion, const char *known);
