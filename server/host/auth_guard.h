/* The server's password, and how long each address must wait between guesses and between joins. */
#pragma once

#include "base/token_bucket.h"
#include "net/address.h"
#include "protocol/message.h"

enum { LOCK_SUSPECTS = 256, LOCK_TURNSTILES = 1021 };

typedef struct Suspect {
    uint32_t host;
    int wrong_guesses;
    Seconds guessed_at;
} Suspect;

typedef struct Lock {
    bool is_set;
    uint8_t salt[SALT_SIZE];
    PasswordKey key;
    Suspect suspects[LOCK_SUSPECTS];
    Allowance turnstiles[LOCK_TURNSTILES]; /* by address; a few share each */
} Lock;

typedef enum Verdict { VERDICT_WAIT, VERDICT_RIGHT, VERDICT_WRONG } Verdict;

/* NULL or "" leaves the server open. The password itself is not kept. */
void lock_set(Lock *lock, const char *password);

Challenge lock_challenge(const Lock *lock);

/* An address that has guessed wrongly is made to wait for its answer, right or wrong: ask again. */
Verdict lock_judge(Lock *lock, Address from, const Challenge *challenge,
                   const uint8_t proof[PROOF_SIZE], Seconds now);

/* Lets all of an address's `players` join twice over at once, and from then on each of them every
 * few seconds. Loopback never waits. When false, ask again. */
bool lock_lets_through(Lock *lock, Address from, int players, Seconds now);
