/* Password challenge-response: the client signs the server's nonce. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SALT_SIZE = 16, NONCE_SIZE = 16, PROOF_SIZE = 32, TOKEN_SIZE = 16 };

typedef struct AuthKey {
    uint8_t bytes[32];
} AuthKey;

/* Argon2id: takes some milliseconds, to slow an eavesdropper's guesses. */
AuthKey auth_derive_key(const char *password, const uint8_t salt[SALT_SIZE]);

void auth_prove(const AuthKey *key, const uint8_t nonce[NONCE_SIZE], uint8_t proof[PROOF_SIZE]);
bool auth_check_proof(const AuthKey *key, const uint8_t nonce[NONCE_SIZE],
                      const uint8_t proof[PROOF_SIZE]);

/* Secure random bytes, for salts, nonces and rejoin tokens. */
void auth_random(void *bytes, size_t size);

/* Compares in constant time. */
bool auth_equal(const void *a, const void *b, size_t size);
