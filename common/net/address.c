#include "net/address.h"

#include <stdio.h>

AddressText address_format(Address address)
{
    AddressText out;
    snprintf(out.text, sizeof out.text, "%u.%u.%u.%u:%u", address.host >> 24,
             address.host >> 16 & 0xFF, address.host >> 8 & 0xFF, address.host & 0xFF,
             address.port);
    return out;
}
