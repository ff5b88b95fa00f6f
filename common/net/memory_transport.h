/* A network in memory: one server and its clients, with no sockets. With a clock of the caller's
 * making, an hour of play on a bad link takes seconds, and repeats exactly. */
#pragma once

#include "net/link_simulator.h"

/* The server's end. It must outlive its clients' ends. */
Transport *memory_transport_server(uint64_t seed);

/* A client's end, seen by the server at `address`. The faults must outlive the server. */
Transport *memory_transport_client(Transport *server, Address address,
                                   const LinkConditions *conditions);
