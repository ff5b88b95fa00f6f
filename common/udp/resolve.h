/* Host name look-up. */
#pragma once

#include "base/error.h"
#include "net/address.h"

/* Takes "HOST" or "HOST:PORT", by name or dotted address, and may block. Returns EXIT_USAGE for
 * a malformed address, and EXIT_FAILED for an unknown name. */
ExitStatus resolve_address(const char *text, uint16_t default_port, Address *address, Error *error);
