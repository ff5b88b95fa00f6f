#include "base/utf8.h"

#include <string.h>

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
