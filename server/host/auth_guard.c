#include "host/auth_guard.h"

#include <string.h>

enum { FREE_GUESSES = 1, MOST_DOUBLINGS = 3 };

static const Seconds first_wait = 0.5;
static const Seconds forgiven_after = 300;
static const Seconds between_joins = 8;

void lock_set(Lock *lock, const char *password)
{
    /* The salt stays, so that setting the same password again fails nobody who is joining. */
    if (!lock->is_set) {
        password_random(lock->salt, sizeof lock->salt);
    }
    lock->is_set = password && *password;
    if (lock->is_set) {
        lock->key = password_derive(password, lock->salt);
    }
}

Challenge lock_challenge(const Lock *lock)
{
    Challenge challenge;
    memcpy(challenge.salt, lock->salt, sizeof challenge.salt);
    password_random(challenge.nonce, sizeof challenge.nonce);
    return challenge;
}

/* The address's own record, or else the stalest one. */
static Suspect *find_suspect(Lock *lock, uint32_t host)
{
    Suspect *stalest = lock->suspects;
    for (Suspect *suspect = lock->suspects; suspect < lock->suspects + LOCK_SUSPECTS; suspect++) {
        if (suspect->host == host) {
            return suspect;
        }
        stalest = suspect->guessed_at < stalest->guessed_at ? suspect : stalest;
    }
    return stalest;
}

Verdict lock_judge(Lock *lock, Address from, const Challenge *challenge,
                   const uint8_t proof[PROOF_SIZE], Seconds now)
{
    Suspect *suspect = find_suspect(lock, from.host);
    bool remembered = suspect->host == from.host && now - suspect->guessed_at < forgiven_after;
    int wrong = remembered ? suspect->wrong_guesses : 0;
    if (wrong > FREE_GUESSES &&
        now < suspect->guessed_at +
                  first_wait * (1 << min_int(wrong - FREE_GUESSES - 1, MOST_DOUBLINGS))) {
        return VERDICT_WAIT;
    }
    if (password_check(&lock->key, challenge->nonce, proof)) {
        return VERDICT_RIGHT;
    }
    *suspect = (Suspect){from.host, wrong + 1, now};
    return VERDICT_WRONG;
}

bool lock_lets_through(Lock *lock, Address from, int players, Seconds now)
{
    return address_is_loopback(from) ||
           allowance_take(&lock->turnstiles[from.host % LOCK_TURNSTILES], now,
                          players / between_joins, 2 * players);
}
