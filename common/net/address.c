#include "net/address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

enum { IPV4_OFFSET = (ADDRESS_BITS - ADDRESS_IPV4_BITS) / 8, IPV6_SUBSCRIBER_BITS = 64 };

static const Address ipv6_loopback = {.ip[15] = 1};

Address address_from_ipv4(uint32_t ip, uint16_t port)
{
    Address address = {.ip[10] = 0xFF, .ip[11] = 0xFF, .port = port};
    memcpy(address.ip + IPV4_OFFSET, &(uint32_t){htonl(ip)}, sizeof ip);
    return address;
}

uint32_t address_to_ipv4(Address address)
{
    uint32_t ip;
    memcpy(&ip, address.ip + IPV4_OFFSET, sizeof ip);
    return ntohl(ip);
}

bool address_is_ipv4(Address address)
{
    return !memcmp(address.ip, address_from_ipv4(0, 0).ip, IPV4_OFFSET);
}

bool address_is_loopback(Address address)
{
    return address_is_ipv4(address) ? address_to_ipv4(address) >> 24 == IPV4_LOOPBACK >> 24
                                    : address_same_ip(address, ipv6_loopback);
}

bool address_is_any(Address address)
{
    return address_is_ipv4(address) ? address_to_ipv4(address) == 0
                                    : address_same_ip(address, (Address){0});
}

bool address_is_link_local(Address address)
{
    return address.ip[0] == 0xFE && (address.ip[1] & 0xC0) == 0x80;
}

bool address_parse_ip(const char *text, Address *address)
{
    *address = address_from_ipv4(0, address->port);
    return inet_pton(AF_INET, text, address->ip + IPV4_OFFSET) == 1 ||
           inet_pton(AF_INET6, text, address->ip) == 1;
}

AddressText address_format_ip(Address address)
{
    AddressText out = {""};
    const bool is_ipv4 = address_is_ipv4(address);
    inet_ntop(is_ipv4 ? AF_INET : AF_INET6, address.ip + (is_ipv4 ? IPV4_OFFSET : 0), out.text,
              sizeof out.text);
    return out;
}

AddressText address_format(Address address)
{
    AddressText out;
    snprintf(out.text, sizeof out.text, address_is_ipv4(address) ? "%.45s:%u" : "[%.45s]:%u",
             address_format_ip(address).text, address.port);
    return out;
}

AddressText address_format_listening(Address address)
{
    return address_format(address_is_any(address) ? address_from_ipv4(0, address.port) : address);
}

bool address_same_ip(Address a, Address b)
{
    return !memcmp(a.ip, b.ip, sizeof a.ip);
}

Address address_prefix(Address address, int bits)
{
    Address prefix = {0};
    for (int i = 0; bits > 0; i++, bits -= 8) {
        prefix.ip[i] = (uint8_t)(address.ip[i] & (bits < 8 ? 0xFF00U >> bits : 0xFFU));
    }
    return prefix;
}

int address_subscriber_bits(Address address)
{
    return address_is_ipv4(address) ? ADDRESS_BITS : IPV6_SUBSCRIBER_BITS;
}

static Address subscriber(Address address)
{
    return address_prefix(address, address_subscriber_bits(address));
}

bool address_same_subscriber(Address a, Address b)
{
    return address_same_ip(subscriber(a), subscriber(b));
}

/* FNV-1a. */
uint32_t address_subscriber_hash(Address address)
{
    const Address prefix = subscriber(address);
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < sizeof prefix.ip; i++) {
        hash = (hash ^ prefix.ip[i]) * 16777619U;
    }
    return hash;
}

Address address_facing(Address peer)
{
    if (address_is_ipv4(peer)) {
        return address_from_ipv4(address_is_loopback(peer) ? IPV4_LOOPBACK : 0, 0);
    }
    return address_is_loopback(peer) ? ipv6_loopback : (Address){0};
}
