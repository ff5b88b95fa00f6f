/* IPv4 addresses. ENet has no IPv6. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* In host byte order. */
typedef struct Address {
    uint32_t host;
    uint16_t port;
} Address;

#define ADDRESS_LOOPBACK 0x7F000001U

typedef struct AddressText {
    char text[24];
} AddressText;

/* Leaves the port alone. No name is looked up. */
bool address_parse_ip(const char *text, Address *address);
AddressText address_format(Address address);

static inline bool address_is_loopback(Address address)
{
    return address.host >> 24 == ADDRESS_LOOPBACK >> 24;
}

/* The local address to bind for talking to `peer`: loopback if that is enough. */
static inline Address address_facing(Address peer)
{
    return (Address){address_is_loopback(peer) ? ADDRESS_LOOPBACK : 0, 0};
}
