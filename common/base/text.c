#include "base/text.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/vec2.h"

uint32_t utf8_next(const char **cursor)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return UTF8_INVALID;
    }
    int extra = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x3FU >> extra);
    for (int i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return UTF8_INVALID;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < smallest[extra] || code >= UTF8_INVALID || (code >= 0xD800 && code <= 0xDFFF)) {
        return UTF8_INVALID;
    }
    *cursor += extra;
    return code;
}

static bool is_plain(uint32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !reorders && code != UTF8_INVALID;
}

bool utf8_is_plain(const char *text)
{
    while (*text) {
        if (!is_plain(utf8_next(&text))) {
            return false;
        }
    }
    return true;
}

bool text_check(const char *text, size_t size, Error *error)
{
    if (strlen(text) >= size) {
        return FAIL(error, "it is longer than %zu bytes", size - 1);
    }
    return utf8_is_plain(text) || FAIL(error, "it must be UTF-8 text with no control characters");
}

void utf8_copy_plain(char *out, size_t size, const char *text)
{
    size_t used = 0;
    while (*text) {
        const char *start = text;
        bool plain = is_plain(utf8_next(&text));
        size_t length = plain ? (size_t)(text - start) : 1;
        if (used + length >= size) {
            break;
        }
        memcpy(out + used, plain ? start : "?", length);
        used += length;
    }
    out[used] = '\0';
}

/* NULL when nothing marks the bytes as wider than one a character. */
static const char *wide_encoding(const unsigned char *bytes, size_t size)
{
    if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4))) {
        return "UTF-32";
    }
    if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
        return "UTF-16";
    }
    /* Without a mark, UTF-16 still shows in the empty half of its first ASCII character. */
    if (size >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return NULL;
}

/* NULL if the bytes are not in that encoding, or hold a NUL. */
static char *convert(const char *encoding, const void *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return NULL;
    }
    size_t room = 3 * size;
    char *text = NEW(char, room + 1);
    char *in = (char *)bytes;
    char *out = text;
    bool whole = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (!whole || strlen(text) != (size_t)(out - text)) {
        free(text);
        return NULL;
    }
    return text;
}

static void tidy_line_ends_and_marks(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (!strncmp(in, "\xEF\xBB\xBF", 3)) {
            in += 2;
        } else if (*in == '\r') {
            in += in[1] == '\n';
            *out++ = '\n';
        } else if (*in != '\x1A' || in[1]) { /* DOS editors end a file with Ctrl-Z */
            *out++ = *in;
        }
    }
    *out = '\0';
}

char *encoding_decode(const void *bytes, size_t size, Error *error)
{
    const char *wide = wide_encoding(bytes, size);
    char *text = convert(wide ? wide : "UTF-8", bytes, size);
    if (!text && !wide) {
        size_t mark = size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3) ? 3 : 0;
        text = convert("WINDOWS-1252", (const char *)bytes + mark, size - mark);
    }
    if (!text) {
        error_format(error, "not a text file in UTF-8, UTF-16 or Windows-1252");
        return NULL;
    }
    tidy_line_ends_and_marks(text);
    return text;
}

bool encoding_is_guessed(const void *bytes, size_t size)
{
    char *text = convert("UTF-8", bytes, size);
    const bool guessed = !text && !wide_encoding(bytes, size);
    free(text);
    return guessed;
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

/* Levenshtein distance, ignoring case, over the first few dozen bytes. */
static int count_edits(const char *a, const char *b)
{
    enum { LONGEST = 48 };
    int a_length = (int)strnlen(a, LONGEST);
    int b_length = (int)strnlen(b, LONGEST);
    int row[LONGEST + 1] = {0};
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
    int edits = count_edits(suggestion->typed, known);
    if (!suggestion->best || edits < suggestion->edits) {
        suggestion->best = known;
        suggestion->edits = edits;
    }
}
