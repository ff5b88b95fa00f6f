/* The server's password, and how long each address must wait between guesses and between joins. */
#pragma once

#include "base/token_bucket.h"
#include "net/address.h"
#include "protocol/message.h"

enum { AUTH_GUARD_MAX_FAILURES = 256, AUTH_GUARD_JOIN_BUCKETS = 1021 };

typedef struct FailedLogin {
    uint32_t host;
    int wrong_guesses;
    Seconds guessed_at;
} FailedLogin;

typedef struct AuthGuard {
    bool is_set;
    uint8_t salt[SALT_SIZE];
    AuthKey key;
    FailedLogin failed_logins[AUTH_GUARD_MAX_FAILURES];
    TokenBucket join_limits[AUTH_GUARD_JOIN_BUCKETS]; /* by address; a few share each */
} AuthGuard;

typedef enum AuthResult { AUTH_WAIT, AUTH_RIGHT, AUTH_WRONG } AuthResult;

/* NULL or "" leaves the server open. The password itself is not kept. */
void auth_guard_set_password(AuthGuard *auth_guard, const char *password);

Challenge auth_guard_challenge(const AuthGuard *auth_guard);

/* An address that has guessed wrongly is made to wait for its answer, right or wrong: ask again. */
AuthResult auth_guard_check(AuthGuard *auth_guard, Address from, const Challenge *challenge,
                            const uint8_t proof[PROOF_SIZE], Seconds now);

/* Lets all of an address's `players` join twice over at once, and from then on each of them every
 * few seconds. Loopback never waits. When false, ask again. */
bool auth_guard_may_join(AuthGuard *auth_guard, Address from, int players, Seconds now);
