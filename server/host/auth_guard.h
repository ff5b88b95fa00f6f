/* Checks the password, and rate-limits guesses and joins by address. */
#pragma once

#include "base/token_bucket.h"
#include "net/address.h"
#include "protocol/message.h"

enum { AUTH_GUARD_MAX_FAILURES = 256, AUTH_GUARD_JOIN_BUCKETS = 1021 };

typedef struct FailedLogin {
    Address address;
    int wrong_guesses;
    Seconds guessed_at;
} FailedLogin;

typedef struct AuthGuard {
    bool is_set;
    int serial; /* counts the changes of password */
    uint8_t salt[SALT_SIZE];
    AuthKey key;
    FailedLogin failed_logins[AUTH_GUARD_MAX_FAILURES];
    TokenBucket join_limits[AUTH_GUARD_JOIN_BUCKETS]; /* by address; a few share each */
} AuthGuard;

typedef enum AuthResult { AUTH_WAIT, AUTH_RIGHT, AUTH_WRONG } AuthResult;

/* NULL or "" leaves the server open. The password itself is not kept. */
void auth_guard_set_password(AuthGuard *guard, const char *password);

Challenge auth_guard_challenge(const AuthGuard *guard);

/* After 2 wrong guesses, an address gets AUTH_WAIT for 0.5 to 4 s, right or wrong. Call again. */
AuthResult auth_guard_check(AuthGuard *guard, Address from, const Challenge *challenge,
                            Bytes binding, const uint8_t proof[PROOF_SIZE], Seconds now);

/* Allows a burst of 2 * `players` joins, then `players` every 8 s. Loopback has no limit. */
bool auth_guard_may_join(AuthGuard *guard, Address from, int players, Seconds now);
