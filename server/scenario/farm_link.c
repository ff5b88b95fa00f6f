#include "scenario/farm_link.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>
#include <zlib.h>

#include "base/memory.h"

/* "v1-", the body's length in 4 hex digits, the body, and its checksum in 8 hex digits. */
enum { VERSION = 1, HEAD = 7, TAIL = 8 };
enum { MAX_BODY = FARM_LINK_MAX_LENGTH - (sizeof FARM_LINK_PREFIX - 1) - HEAD - TAIL };

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/* Reads one character. Some programs escape the punctuation of a link, as %23 for #. */
static char read_character(const char **at)
{
    const char *text = (*at)++;
    if (text[0] == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
        const char escaped = (char)strtol((char[]){text[1], text[2], '\0'}, NULL, 16);
        if (escaped && strchr("#=-_> \t\r\n", escaped)) {
            *at += 2;
            return escaped;
        }
    }
    return *text;
}

/* Skips what mail and chat add: line breaks, quote marks, backslashes and invisible characters. */
static size_t read_characters(const char **at, char *out, size_t wanted)
{
    size_t count = 0;
    while (**at && count < wanted) {
        const unsigned char c = (unsigned char)read_character(at);
        if (c < 0x80 && !isspace(c) && c != '>' && c != '\\') {
            out[count++] = (char)c;
        }
    }
    return count;
}

/* What follows "farm=", or NULL. */
static const char *after_prefix(const char *link)
{
    for (const char *at = link; (at = strstr(at, "farm"));) {
        const bool starts_key =
            at == link || strchr("#&", at[-1]) || (at - link >= 3 && !strncmp(at - 3, "%23", 3));
        at += strlen("farm");
        if (starts_key && *at && read_character(&at) == '=') {
            return at;
        }
    }
    return NULL;
}

bool farm_link_is(const char *link)
{
    int length = 0;
    sscanf(link, " v%*3[0-9]-%*4[0-9a-f]%n", &length);
    return after_prefix(link) || (length >= HEAD && !strpbrk(link, "./"));
}

/* Regroups values of `from` bits as values of `to` bits, and pads the last with zeros. */
static size_t regroup(const uint8_t *in, size_t count, int from, uint8_t *out, int to)
{
    size_t written = 0;
    uint32_t bits = 0;
    int held = 0;
    for (size_t i = 0; i < count || held > 0; i++) {
        const int added = i < count ? from : to - held;
        bits = bits << added | (i < count ? in[i] : 0);
        for (held += added; held >= to; held -= to) {
            out[written++] = (uint8_t)(bits >> (held - to) & ((1U << to) - 1));
        }
    }
    return written;
}

char *farm_link_encode(const char *text, Error *error)
{
    const size_t size = strlen(text);
    uint8_t packed[MAX_BODY * 6 / 8];
    uLongf packed_size = sizeof packed;
    if (size > FARM_LINK_MAX_TEXT ||
        compress2(packed, &packed_size, (const Bytef *)text, size, Z_BEST_COMPRESSION) != Z_OK) {
        error_format(error,
                     "the farm is too large for a link, which holds %d bytes of text in %d "
                     "characters; send its file instead",
                     FARM_LINK_MAX_TEXT, FARM_LINK_MAX_LENGTH);
        return NULL;
    }
    uint8_t body[MAX_BODY];
    const size_t length = regroup(packed, packed_size, 8, body, 6);
    for (size_t i = 0; i < length; i++) {
        body[i] = (uint8_t)alphabet[body[i]];
    }
    char *link = NEW(char, FARM_LINK_MAX_LENGTH + 1);
    snprintf(link, FARM_LINK_MAX_LENGTH + 1, FARM_LINK_PREFIX "v%d-%04x%.*s%08x", VERSION,
             (unsigned)length, (int)length, (const char *)body, XXH32(body, length, 0));
    return link;
}

#define DAMAGED "the farm's link is damaged; ask for it again, and copy all of it"

static bool read_head(const char **at, size_t *length, Error *error)
{
    char head[HEAD + 1] = "";
    const size_t given = read_characters(at, head, HEAD);
    char *end = NULL;
    const long version = head[0] == 'v' ? strtol(head + 1, &end, 10) : 0;
    if (version > VERSION && *end == '-') {
        return FAIL(error,
                    "the farm's link is of version %ld, from a newer Muster; this one reads "
                    "version %d",
                    version, VERSION);
    }
    if (given < HEAD) {
        return FAIL(error, "the farm's link is cut short; copy all of it");
    }
    if (strncmp(head, "v1-", HEAD - 4) != 0 || strspn(head + HEAD - 4, "0123456789abcdef") != 4) {
        return FAIL(error, DAMAGED);
    }
    *length = strtoul(head + HEAD - 4, NULL, 16);
    return *length <= MAX_BODY ||
           FAIL(error, "the farm's link is damaged, or over the limit of %d characters",
                FARM_LINK_MAX_LENGTH);
}

/* `body` is zeroed, and also gets the checksum. */
static bool read_body(const char *at, char *body, size_t length, Error *error)
{
    const size_t given = read_characters(&at, body, length + TAIL);
    if (given < length + TAIL) {
        return FAIL(error,
                    "the farm's link is cut short, at %zu of its %zu characters; copy all of it",
                    HEAD + given, HEAD + length + TAIL);
    }
    char checksum[TAIL + 1];
    snprintf(checksum, sizeof checksum, "%08x", XXH32(body, length, 0));
    return (!strcmp(body + length, checksum) && !isalnum((unsigned char)*at) &&
            strspn(body, alphabet) >= length) ||
           FAIL(error, DAMAGED);
}

static char *inflate_body(char *body, size_t length, Error *error)
{
    for (size_t i = 0; i < length; i++) {
        body[i] = (char)(strchr(alphabet, body[i]) - alphabet);
    }
    uint8_t packed[MAX_BODY * 6 / 8 + 1];
    regroup((const uint8_t *)body, length, 6, packed, 8);
    /* Inflating stops one byte past the limit, however much more there is. */
    uLongf size = FARM_LINK_MAX_TEXT + 1;
    char *text = NEW(char, size + 1);
    const int result = uncompress((Bytef *)text, &size, packed, length * 6 / 8);
    if (size > FARM_LINK_MAX_TEXT) {
        error_format(error, "the farm in the link is over the limit of %d bytes",
                     FARM_LINK_MAX_TEXT);
    } else if (result != Z_OK || strlen(text) != size) {
        error_format(error, DAMAGED);
    } else {
        return text;
    }
    free(text);
    return NULL;
}

char *farm_link_decode(const char *link, Error *error)
{
    const char *start = after_prefix(link);
    const char *at = start ? start : link;
    char body[MAX_BODY + TAIL + 1] = "";
    size_t length = 0;
    const bool ok = read_head(&at, &length, error) && read_body(at, body, length, error);
    return ok ? inflate_body(body, length, error) : NULL;
}
