#include "udp/interfaces.h"

#include <ifaddrs.h>
#include <net/if.h>
#include <stddef.h>

#include "udp/sockaddr.h"

Address interfaces_lan_address(uint16_t port)
{
    Address address = address_from_ipv4(IPV4_LOOPBACK, port);
    struct ifaddrs *all = NULL;
    if (getifaddrs(&all) != 0) {
        return address;
    }
    for (const struct ifaddrs *one = all; one && address_is_loopback(address);
         one = one->ifa_next) {
        if (one->ifa_addr && one->ifa_addr->sa_family == AF_INET &&
            (one->ifa_flags & IFF_RUNNING)) {
            address = sockaddr_to_address((const struct sockaddr_in *)(void *)one->ifa_addr);
            address.port = port;
        }
    }
    freeifaddrs(all);
    return address;
}
