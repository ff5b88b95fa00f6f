/* What a player types or pastes to reach a server: "HOST", "HOST:PORT", "[2001:db8::7]:PORT", or
 * an invite, "muster://HOST:PORT#FINGERPRINT", which also names the server's key. */
#pragma once

#include "base/error.h"
#include "net/address.h"
#include "net/fingerprint.h"

enum { INVITE_HOST_SIZE = 254, INVITE_TEXT_SIZE = 320 };

typedef struct Invite {
    char host[INVITE_HOST_SIZE]; /* a name in lower case, or an IP address with no brackets */
    uint16_t port;
    Fingerprint key; /* may be empty */
} Invite;

typedef struct InviteText {
    char text[INVITE_TEXT_SIZE];
} InviteText;

/* Looks up no name. */
bool invite_parse(const char *text, uint16_t default_port, Invite *invite, Error *error);

Invite invite_from_address(Address address, Fingerprint key);

/* "muster://HOST:PORT#FINGERPRINT", or with no key "HOST:PORT". */
InviteText invite_format(const Invite *invite);

/* "HOST:PORT", the same however the address was typed. */
InviteText invite_format_address(const Invite *invite);
