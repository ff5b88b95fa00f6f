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

/* What follows "farm=", or NULL. Some programs escape the # of a link. */
static const char *after_prefix(const char *link)
{
    static const char *const prefixes[] = {FARM_LINK_PREFIX, "%23farm=", "&farm=", "#farm%3D"};
    for (int i = 0; i < COUNT_OF(prefixes); i++) {
        const char *found = strstr(link, prefixes[i]);
        if (found) {
            return found + strlen(prefixes[i]);
        }
    }
    return strncmp(link, "farm=", strlen("farm=")) == 0 ? link + strlen("farm=") : NULL;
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

/* Checks all that is outside the body, and gives the body's length. */
static bool check_frame(const char *code, size_t *length, Error *error)
{
    const size_t given = strlen(code);
    char *end = NULL;
    const long version = code[0] == 'v' ? strtol(code + 1, &end, 10) : 0;
    if (version > VERSION && *end == '-') {
        return FAIL(error,
                    "the farm's link is of version %ld, from a newer Muster; this one reads "
                    "version %d",
                    version, VERSION);
    }
    if (given < HEAD) {
        return FAIL(error, "the farm's link is cut short; copy all of it");
    }
    char digits[TAIL + 1] = "";
    memcpy(digits, code + HEAD - 4, 4);
    if (strncmp(code, "v1-", HEAD - 4) != 0 || strspn(digits, "0123456789abcdef") != 4) {
        return FAIL(error, DAMAGED);
    }
    *length = strtoul(digits, NULL, 16);
    if (*length > MAX_BODY) {
        return FAIL(error, "the farm's link is damaged, or over the limit of %d characters",
                    FARM_LINK_MAX_LENGTH);
    }
    if (given < HEAD + *length + TAIL) {
        return FAIL(error,
                    "the farm's link is cut short, at %zu of its %zu characters; copy all of it",
                    given, HEAD + *length + TAIL);
    }
    snprintf(digits, sizeof digits, "%08x", XXH32(code + HEAD, *length, 0));
    const char *tail = code + HEAD + *length;
    return (strncmp(tail, digits, TAIL) == 0 && !isalnum((unsigned char)tail[TAIL]) &&
            strspn(code + HEAD, alphabet) >= *length) ||
           FAIL(error, DAMAGED);
}

static char *inflate_body(char *body, size_t length, Error *error)
{
    for (size_t i = 0; i < length; i++) {
        body[i] = (char)(strchr(alphabet, body[i]) - alphabet);
    }
    uint8_t packed[MAX_BODY];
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
    /* Mail breaks long lines, so white space is skipped. */
    char *code = NEW(char, FARM_LINK_MAX_LENGTH + 1);
    const char *start = after_prefix(link);
    size_t length = 0;
    for (const char *at = start ? start : link; *at && length < FARM_LINK_MAX_LENGTH; at++) {
        if (!isspace((unsigned char)*at)) {
            code[length++] = *at;
        }
    }
    char *text =
        check_frame(code, &length, error) ? inflate_body(code + HEAD, length, error) : NULL;
    free(code);
    return text;
}
