/* The key that each server had when the player last joined it, as kept in known-keys.ini. An
 * address is "HOST:PORT", as invite_format_address gives it. */
#pragma once

#include "net/fingerprint.h"
#include "profile/user_file.h"

enum { KNOWN_KEYS_KEPT = 4096 }; /* past this, the oldest is forgotten */

UserFile known_keys_file(void);

/* `*key` is empty for an unknown server. False if the file is damaged; its whole entries count. */
bool known_keys_find(const UserFile *file, const char *address, Fingerprint *key, Error *error);

/* An empty key forgets the server. False if the file was damaged, or could not be written. */
bool known_keys_store(const UserFile *file, const char *address, Fingerprint key, Error *error);
