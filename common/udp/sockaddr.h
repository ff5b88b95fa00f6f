/* Converts between Address and sockaddr_in. */
#pragma once

#include <netinet/in.h>

#include "net/address.h"

static inline struct sockaddr_in sockaddr_from_address(Address address)
{
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons(address.port),
                                .sin_addr = {htonl(address_to_ipv4(address))}};
}

static inline Address sockaddr_to_address(const struct sockaddr_in *socket_address)
{
    return address_from_ipv4(ntohl(socket_address->sin_addr.s_addr),
                             ntohs(socket_address->sin_port));
}
