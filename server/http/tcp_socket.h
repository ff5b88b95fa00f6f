/* Non-blocking TCP sockets. Each function returns a descriptor, or -1 with errno set. */
#pragma once

#include "net/address.h"

/* "::" takes IPv4 too. With port 0 the system picks one, and `address` is updated. */
int tcp_socket_listen(Address *address);
int tcp_socket_accept(int listener, Address *peer);

/* The connection may still be in progress. */
int tcp_socket_connect(Address server);
