/* Checks, trims and compares words, and suggests one for a typo. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* Checks that text is plain, and fits in `size` bytes with its NUL. */
bool text_check(const char *text, size_t size, Error *error);
bool text_copy_checked(char *out, size_t size, const char *text, Error *error);

/* Cuts spaces and tabs from both ends, in place. */
char *text_trim(char *text);

/* Ignoring the case of ASCII letters. */
bool text_equal(const char *a, const char *b);

/* Whether a typed key means `name`: "Max Turn" and "--max-turn" both mean max_turn. */
bool text_is_key(const char *typed, const char *name);

/* The index of `word` in a NULL-ended list, ignoring case, or -1. */
int text_find(const char *const *words, const char *word);

/* As text_find, but the error lists the words. On failure `*index` is unchanged. */
bool text_parse_choice(const char *const *words, const char *word, int *index, Error *error);

/* Writes a NULL-ended list as "a, b or c". */
void text_list(char *out, size_t size, const char *const *words);

/* Finds the known word that a mistyped one most resembles. Start with only `typed` set. */
typedef struct Suggestion {
    const char *typed;
    const char *best; /* NULL until something is offered */
    int edits;
} Suggestion;

void text_suggest(Suggestion *suggestion, const char *known);
