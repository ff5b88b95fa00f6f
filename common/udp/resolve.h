/* Host name look-up. It runs on a thread, as a silent name server can take 10 s or more. */
#pragma once

#include "net/invite.h"

enum { RESOLVE_MAX_ADDRESSES = 4 };

/* IPv4 first. If a name has both kinds, so does the list. */
typedef struct AddressList {
    Address items[RESOLVE_MAX_ADDRESSES];
    int count;
} AddressList;

typedef struct Lookup Lookup;

/* An IP address or "localhost" needs no thread, and is done at once. */
Lookup *lookup_start(const Invite *server);

/* True once it is done: with the addresses to dial, or with none and an error. */
bool lookup_poll(Lookup *lookup, AddressList *addresses, Error *error);

/* Does not wait for the thread. */
void lookup_destroy(Lookup *lookup);

/* Waits for a look-up, or until SIGINT or SIGTERM. */
bool resolve_all(const Invite *server, AddressList *addresses, Error *error);

/* The first address for whatever invite_parse takes, which for 0.0.0.0 or "::" is that itself.
 * It waits. Returns EXIT_USAGE for a malformed address, and EXIT_FAILED for an unknown name. */
ExitStatus resolve_address(const char *text, uint16_t default_port, Address *address, Error *error);
