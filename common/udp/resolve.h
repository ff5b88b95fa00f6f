/* Turns what a user typed into an address. */
#pragma once

#include "base/error.h"
#include "net/address.h"

/* "HOST" or "HOST:PORT", where HOST is a name or a dotted address. A name is looked up, which may
 * block. The status tells a malformed address, EXIT_BAD_CALL, from an unknown name, EXIT_FAILED. */
ExitStatus resolve_address(const char *text, uint16_t default_port, Address *address, Error *error);
