/* A Transport over UDP, through ENet. */
#pragma once

#include "base/error.h"
#include "net/transport.h"
#include "protocol/wire.h"

/* With port 0 the system picks one, and `address` is updated. NULL on failure. */
Transport *udp_transport_listen(Address *address, Error *error);

/* NULL on failure. */
Transport *udp_transport_client(Address server, Error *error);

/* Returns false to send nothing. `response` is no larger than `request`. */
typedef bool StatusHandler(void *context, Address from, Bytes request, Wire *response, Seconds now);

/* Makes each poll also answer status requests. */
void udp_transport_on_status(Transport *transport, StatusHandler *on_status, void *context);

/* Makes udp_transport_wait end when this descriptor can be read, too. */
void udp_transport_wake_on(Transport *transport, int descriptor);

/* Sleeps until a datagram or a signal arrives, or the time is up. */
void udp_transport_wait(const Transport *transport, Seconds duration);
