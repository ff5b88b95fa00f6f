/* Proves a password without sending it: the client signs the server's one-time challenge. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SALT_SIZE = 16, NONCE_SIZE = 16, PROOF_SIZE = 32, TOKEN_SIZE = 16 };

typedef struct PasswordKey {
    uint8_t bytes[32];
} PasswordKey;

/* Slow on purpose, at some milliseconds: it is what each guess costs an eavesdropper. */
PasswordKey password_derive(const char *password, const uint8_t salt[SALT_SIZE]);

void password_prove(const PasswordKey *key, const uint8_t nonce[NONCE_SIZE],
                    uint8_t proof[PROOF_SIZE]);
bool password_check(const PasswordKey *key, const uint8_t nonce[NONCE_SIZE],
                    const uint8_t proof[PROOF_SIZE]);

/* Bytes that nobody can guess, for salts, nonces and rejoin tokens. */
void password_random(void *bytes, size_t size);

/* Takes the same time wherever they differ. */
bool password_same(const void *a, const void *b, size_t size);
