#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/utf8.h"
#include "base/vec2.h"

bool text_check(const char *text, size_t size, Error *error)
{
    if (strlen(text) >= size) {
        return FAIL(error, "it is longer than %zu bytes", size - 1);
    }
    return utf8_is_plain(text) || FAIL(error, "it must be UTF-8 text with no control characters");
}

bool text_copy_checked(char *out, size_t size, const char *text, Error *error)
{
    return text_check(text, size, error) && snprintf(out, size, "%s", text) >= 0;
}

char *text_trim(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t')) {
        text[--length] = '\0';
    }
    return text;
}

bool text_equal(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

bool text_is_key(const char *typed, const char *name)
{
    typed += strspn(typed, "-");
    for (; *name; name++) {
        const size_t length =
            *name == '_' ? strspn(typed, "_- \t") : (size_t)(strncasecmp(typed, name, 1) == 0);
        if (length == 0) {
            return false;
        }
        typed += length;
    }
    return !*typed;
}

int text_find(const char *const *words, const char *word)
{
    for (int i = 0; words[i]; i++) {
        if (text_equal(words[i], word)) {
            return i;
        }
    }
    return -1;
}

void text_list(char *out, size_t size, const char *const *words)
{
    out[0] = '\0';
    for (int i = 0; words[i]; i++) {
        const char *joint = words[i + 1] ? ", " : " or ";
        size_t used = strlen(out);
        snprintf(out + used, size - used, "%s%s", i > 0 ? joint : "", words[i]);
    }
}

bool text_parse_choice(const char *const *words, const char *word, int *index, Error *error)
{
    const int found = text_find(words, word);
    if (found < 0) {
        char list[256];
        text_list(list, sizeof list, words);
        return FAIL(error, "'%.60s' is not %s", word, list);
    }
    *index = found;
    return true;
}

/* Levenshtein distance, ignoring case, over the first few dozen bytes. */
static int edit_distance(const char *a, const char *b)
{
    enum { MAX_LENGTH = 48 };
    int a_length = (int)strnlen(a, MAX_LENGTH);
    int b_length = (int)strnlen(b, MAX_LENGTH);
    int row[MAX_LENGTH + 1] = {0};
    for (int j = 0; j <= b_length; j++) {
        row[j] = j;
    }
    for (int i = 0; i < a_length; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < b_length; j++) {
            int replaced = diagonal + (strncasecmp(a + i, b + j, 1) != 0);
            diagonal = row[j + 1];
            row[j + 1] = min_int(replaced, min_int(row[j], row[j + 1]) + 1);
        }
    }
    return row[b_length];
}

void text_suggest(Suggestion *suggestion, const char *known)
{
    int edits = edit_distance(suggestion->typed, known);
    if (!suggestion->best || edits < suggestion->edits) {
        suggestion->best = known;
        suggestion->edits = edits;
    }
}
