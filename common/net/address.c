#include "net/address.h"

#include <arpa/inet.h>
#include <stdio.h>

bool address_parse_ip(const char *text, Address *address)
{
    struct in_addr dotted = {0};
    const bool ok = inet_pton(AF_INET, text, &dotted) == 1;
    address->host = ntohl(dotted.s_addr);
    return ok;
}

AddressText address_format(Address address)
{
    AddressText out;
    snprintf(out.text, sizeof out.text, "%u.%u.%u.%u:%u", address.host >> 24,
             address.host >> 16 & 0xFF, address.host >> 8 & 0xFF, address.host & 0xFF,
             address.port);
    return out;
}
