/* One server Transport over two others, so that a host applies one set of rules to both. */
#pragma once

#include "net/transport.h"

/* Both must outlive it, and have no other reader. They are polled in turn, so that a flood on one
 * does not hold up the other. Peer ids are shared: a host keeps some free by dropping its oldest
 * pending client. */
Transport *merged_transport_create(Transport *first, Transport *second);
