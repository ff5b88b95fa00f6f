#include "base/text_encoding.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"

/* Detects UTF-16 and UTF-32. NULL for anything else. */
static const char *wide_encoding(const unsigned char *bytes, size_t size)
{
    if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4))) {
        return "UTF-32";
    }
    if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
        return "UTF-16";
    }
    /* With no BOM, UTF-16 shows as a zero byte in its first ASCII character. */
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
    bool ok = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (!ok || strlen(text) != (size_t)(out - text)) {
        free(text);
        return NULL;
    }
    return text;
}

static void normalise_line_ends_and_boms(char *text)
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

char *text_encoding_decode(const void *bytes, size_t size, Error *error)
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
    normalise_line_ends_and_boms(text);
    return text;
}

bool text_encoding_is_guessed(const void *bytes, size_t size)
{
    char *text = convert("UTF-8", bytes, size);
    const bool guessed = !text && !wide_encoding(bytes, size);
    free(text);
    return guessed;
}
