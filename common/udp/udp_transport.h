/* The real transport: ENet over UDP. */
#pragma once

#include "base/error.h"
#include "net/transport.h"
#include "protocol/wire.h"

/* A server's. With port 0 the system picks one, and `address` is updated. NULL on failure. */
Transport *udp_transport_listen(Address *address, Error *error);

/* A client's, for dialling `server`. NULL on failure. */
Transport *udp_transport_client(Address server, Error *error);

/* Returns false to send nothing. `answer` has room for no more bytes than the question has. */
typedef bool StatusHandler(void *context, Address from, Bytes question, Wire *answer, Seconds now);

/* From now on, a poll also answers status questions. */
void udp_transport_on_status(Transport *transport, StatusHandler *answerer, void *context);

/* Makes udp_transport_wait end when this descriptor can be read, too. */
void udp_transport_wake_on(Transport *transport, int descriptor);

/* Sleeps until a datagram or a signal arrives, or the time is up. */
void udp_transport_wait(const Transport *transport, Seconds duration);
