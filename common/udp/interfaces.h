/* This machine's network interfaces. */
#pragma once

#include "net/address.h"

/* An address that others on the LAN could connect to; loopback if there is none. */
Address interfaces_lan_address(uint16_t port);
