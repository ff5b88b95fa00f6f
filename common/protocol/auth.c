#include "protocol/auth.h"

#include <assert.h>
#include <sodium.h>
#include <string.h>

#include "base/log.h"

enum { HASH_PASSES = 2, HASH_MEMORY = 8 << 20 };

static void require(bool ok)
{
    if (!ok) {
        log_error("libsodium could not start, or is out of memory");
        _Exit(EXIT_FAILURE);
    }
}

AuthKey auth_derive_key(const char *password, const uint8_t salt[SALT_SIZE])
{
    AuthKey key = {0};
    require(sodium_init() >= 0 &&
            crypto_pwhash(key.bytes, sizeof key.bytes, password, strlen(password), salt,
                          HASH_PASSES, HASH_MEMORY, crypto_pwhash_ALG_ARGON2ID13) == 0);
    return key;
}

void auth_prove(const AuthKey *key, const uint8_t nonce[NONCE_SIZE], Bytes binding,
                uint8_t proof[PROOF_SIZE])
{
    assert(binding.size <= MAX_BINDING_SIZE);
    uint8_t text[NONCE_SIZE + MAX_BINDING_SIZE];
    memcpy(text, nonce, NONCE_SIZE);
    if (binding.size > 0) {
        memcpy(text + NONCE_SIZE, binding.start, binding.size);
    }
    crypto_auth_hmacsha256(proof, text, NONCE_SIZE + binding.size, key->bytes);
}

bool auth_check_proof(const AuthKey *key, const uint8_t nonce[NONCE_SIZE], Bytes binding,
                      const uint8_t proof[PROOF_SIZE])
{
    uint8_t expected[PROOF_SIZE];
    auth_prove(key, nonce, binding, expected);
    return auth_equal(proof, expected, PROOF_SIZE);
}

void auth_random(void *bytes, size_t size)
{
    require(sodium_init() >= 0);
    randombytes_buf(bytes, size);
}

bool auth_equal(const void *a, const void *b, size_t size)
{
    return sodium_memcmp(a, b, size) == 0;
}
