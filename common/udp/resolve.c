#include "udp/resolve.h"

#include <netdb.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "base/utf8.h"
#include "udp/sockaddr.h"

static ExitStatus look_up(const char *name, Address *address, Error *error)
{
    if (address_parse_ip(name, address)) {
        return EXIT_DONE;
    }
    if (text_equal(name, "localhost")) {
        *address = address_from_ipv4(IPV4_LOOPBACK, address->port);
        return EXIT_DONE;
    }
    if (!name[strspn(name, "0123456789.")] || strpbrk(name, " /\\@[]") || !utf8_is_plain(name)) {
        error_format(error, "'%s' is not a host name or an IPv4 address", name);
        return EXIT_USAGE;
    }

    const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_DGRAM};
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(name, NULL, &hints, &found);
    if (failure != 0) {
        error_format(error, "cannot find the host '%s': %s", name, gai_strerror(failure));
        return EXIT_FAILED;
    }
    memcpy(address->ip, sockaddr_to_address((const struct sockaddr_in *)(void *)found->ai_addr).ip,
           sizeof address->ip);
    freeaddrinfo(found);
    return EXIT_DONE;
}

ExitStatus resolve_address(const char *text, uint16_t default_port, Address *address, Error *error)
{
    char copy[300];
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy) {
        error_format(error, "the address '%.40s...' is too long", text);
        return EXIT_USAGE;
    }
    char *port_text = copy;
    const char *name = text_trim(strsep(&port_text, ":"));
    int64_t port = default_port;
    if (port_text && strchr(port_text, ':')) {
        error_format(error, "'%s' is not HOST or HOST:PORT; IPv6 is not supported", text);
        return EXIT_USAGE;
    }
    if (port_text && !number_parse_int(port_text, 1, UINT16_MAX, &port, error)) {
        error_prepend(error, "the port of '%s'", text);
        return EXIT_USAGE;
    }
    address->port = (uint16_t)port;
    return look_up(name, address, error);
}
