#include "host/auth_guard.h"

#include <string.h>

enum { FREE_GUESSES = 1, MAX_DOUBLINGS = 3 };

static const Seconds first_wait = 0.5;
static const Seconds forgiven_after = 300;
static const Seconds between_joins = 8;

void auth_guard_set_password(AuthGuard *auth_guard, const char *password)
{
    /* The salt stays, so that setting the same password again fails nobody who is joining. */
    if (!auth_guard->is_set) {
        auth_random(auth_guard->salt, sizeof auth_guard->salt);
    }
    auth_guard->is_set = password && *password;
    if (auth_guard->is_set) {
        auth_guard->key = auth_derive_key(password, auth_guard->salt);
    }
}

Challenge auth_guard_challenge(const AuthGuard *auth_guard)
{
    Challenge challenge;
    memcpy(challenge.salt, auth_guard->salt, sizeof challenge.salt);
    auth_random(challenge.nonce, sizeof challenge.nonce);
    return challenge;
}

/* The address's own record, or else the stalest one. */
static FailedLogin *find_failed_login(AuthGuard *auth_guard, uint32_t host)
{
    FailedLogin *stalest = auth_guard->failed_logins;
    for (FailedLogin *failure = auth_guard->failed_logins;
         failure < auth_guard->failed_logins + AUTH_GUARD_MAX_FAILURES; failure++) {
        if (failure->host == host) {
            return failure;
        }
        stalest = failure->guessed_at < stalest->guessed_at ? failure : stalest;
    }
    return stalest;
}

AuthResult auth_guard_check(AuthGuard *auth_guard, Address from, const Challenge *challenge,
                            const uint8_t proof[PROOF_SIZE], Seconds now)
{
    FailedLogin *failure = find_failed_login(auth_guard, from.host);
    bool remembered = failure->host == from.host && now - failure->guessed_at < forgiven_after;
    int wrong = remembered ? failure->wrong_guesses : 0;
    if (wrong > FREE_GUESSES &&
        now < failure->guessed_at +
                  first_wait * (1 << min_int(wrong - FREE_GUESSES - 1, MAX_DOUBLINGS))) {
        return AUTH_WAIT;
    }
    if (auth_check_proof(&auth_guard->key, challenge->nonce, proof)) {
        return AUTH_RIGHT;
    }
    *failure = (FailedLogin){from.host, wrong + 1, now};
    return AUTH_WRONG;
}

bool auth_guard_may_join(AuthGuard *auth_guard, Address from, int players, Seconds now)
{
    return address_is_loopback(from) ||
           token_bucket_take(&auth_guard->join_limits[from.host % AUTH_GUARD_JOIN_BUCKETS], now,
                             players / between_joins, 2 * players);
}
