/* A server's public key as short text: the first 24 bytes of its SHA-256, in URL-safe base64. */
#pragma once

#include <stdbool.h>
#include <string.h>

enum { FINGERPRINT_LENGTH = 32 };

typedef struct Fingerprint {
    char text[FINGERPRINT_LENGTH + 1]; /* empty for no key */
} Fingerprint;

static inline bool fingerprint_is_set(const Fingerprint *fingerprint)
{
    return fingerprint->text[0] != '\0';
}

static inline bool fingerprint_equal(const Fingerprint *a, const Fingerprint *b)
{
    return !strcmp(a->text, b->text);
}

/* On failure `*fingerprint` is unchanged. */
static inline bool fingerprint_parse(const char *text, Fingerprint *fingerprint)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    if (strspn(text, digits) != FINGERPRINT_LENGTH || text[FINGERPRINT_LENGTH]) {
        return false;
    }
    memmove(fingerprint->text, text, sizeof fingerprint->text);
    return true;
}
