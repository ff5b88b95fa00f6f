#include "net/address.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"

static ExitStatus look_up(const char *name, Address *address, Error *error)
{
    struct in_addr dotted;
    if (inet_pton(AF_INET, name, &dotted) == 1) {
        address->host = ntohl(dotted.s_addr);
        return EXIT_DONE;
    }
    if (text_equal(name, "localhost")) {
        address->host = ADDRESS_LOOPBACK;
        return EXIT_DONE;
    }
    if (!name[strspn(name, "0123456789.")] || strpbrk(name, " /\\@[]") || !utf8_is_plain(name)) {
        error_format(error, "'%s' is not a host name or an IPv4 address", name);
        return EXIT_BAD_CALL;
    }

    const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_DGRAM};
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(name, NULL, &hints, &found);
    if (failure != 0) {
        error_format(error, "cannot find the host '%s': %s", name, gai_strerror(failure));
        return EXIT_FAILED;
    }
    address->host = address_from_socket((const struct sockaddr_in *)(void *)found->ai_addr).host;
    freeaddrinfo(found);
    return EXIT_DONE;
}

ExitStatus address_parse(const char *text, uint16_t default_port, Address *address, Error *error)
{
    char copy[300];
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy) {
        error_format(error, "the address '%.40s...' is too long", text);
        return EXIT_BAD_CALL;
    }
    char *port_text = copy;
    const char *name = text_trim(strsep(&port_text, ":"));
    int64_t port = default_port;
    if (port_text && strchr(port_text, ':')) {
        error_format(error, "'%s' is not HOST or HOST:PORT; IPv6 is not supported", text);
        return EXIT_BAD_CALL;
    }
    if (port_text && !number_parse_int(port_text, 1, UINT16_MAX, &port, error)) {
        error_prepend(error, "the port of '%s'", text);
        return EXIT_BAD_CALL;
    }
    address->port = (uint16_t)port;
    return look_up(name, address, error);
}

AddressText address_format(Address address)
{
    AddressText out;
    snprintf(out.text, sizeof out.text, "%u.%u.%u.%u:%u", address.host >> 24,
             address.host >> 16 & 0xFF, address.host >> 8 & 0xFF, address.host & 0xFF,
             address.port);
    return out;
}

struct sockaddr_in address_to_socket(Address address)
{
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(address.port), .sin_addr = {htonl(address.host)}};
}

Address address_from_socket(const struct sockaddr_in *socket_address)
{
    return (Address){ntohl(socket_address->sin_addr.s_addr), ntohs(socket_address->sin_port)};
}
