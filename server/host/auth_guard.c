#include "host/auth_guard.h"

#include <string.h>

enum { FREE_GUESSES = 1, MAX_DOUBLINGS = 3 };

static const Seconds base_delay = 0.5;
static const Seconds failure_timeout = 300;
static const Seconds join_interval = 8;

void auth_guard_set_password(AuthGuard *guard, const char *password)
{
    /* Keep the salt, so that reloading the same password fails no handshake in progress. */
    if (!guard->is_set) {
        auth_random(guard->salt, sizeof guard->salt);
    }
    guard->is_set = password && *password;
    if (guard->is_set) {
        const AuthKey key = auth_derive_key(password, guard->salt);
        guard->serial += !auth_equal(key.bytes, guard->key.bytes, sizeof key.bytes);
        guard->key = key;
    }
}

Challenge auth_guard_challenge(const AuthGuard *guard)
{
    Challenge challenge;
    memcpy(challenge.salt, guard->salt, sizeof challenge.salt);
    auth_random(challenge.nonce, sizeof challenge.nonce);
    return challenge;
}

/* The address's record, or else the oldest. */
static FailedLogin *find_failed_login(AuthGuard *guard, Address from)
{
    FailedLogin *oldest = guard->failed_logins;
    for (FailedLogin *failure = guard->failed_logins;
         failure < guard->failed_logins + AUTH_GUARD_MAX_FAILURES; failure++) {
        if (address_same_subscriber(failure->address, from)) {
            return failure;
        }
        oldest = failure->guessed_at < oldest->guessed_at ? failure : oldest;
    }
    return oldest;
}

AuthResult auth_guard_check(AuthGuard *guard, Address from, const Challenge *challenge,
                            Bytes binding, const uint8_t proof[PROOF_SIZE], Seconds now)
{
    FailedLogin *failure = find_failed_login(guard, from);
    bool is_recent = address_same_subscriber(failure->address, from) &&
                     now - failure->guessed_at < failure_timeout;
    int wrong = is_recent ? failure->wrong_guesses : 0;
    if (wrong > FREE_GUESSES &&
        now < failure->guessed_at +
                  base_delay * (1 << min_int(wrong - FREE_GUESSES - 1, MAX_DOUBLINGS))) {
        return AUTH_WAIT;
    }
    if (auth_check_proof(&guard->key, challenge->nonce, binding, proof)) {
        return AUTH_RIGHT;
    }
    *failure = (FailedLogin){from, wrong + 1, now};
    return AUTH_WRONG;
}

bool auth_guard_may_join(AuthGuard *guard, Address from, int players, Seconds now)
{
    return address_is_loopback(from) ||
           token_bucket_take(
               &guard->join_limits[address_subscriber_hash(from) % AUTH_GUARD_JOIN_BUCKETS], now,
               players / join_interval, 2 * players);
}
