#include "http/tcp_socket.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Linux would let it grow to 4 MiB for each connection. */
enum { SEND_BUFFER = 64 << 10 };

typedef union AnySockaddr {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} AnySockaddr;

static AnySockaddr to_sockaddr(Address address)
{
    AnySockaddr out = {.v6 = {.sin6_family = AF_INET6, .sin6_port = htons(address.port)}};
    if (address_is_ipv4(address)) {
        out.v4.sin_family = AF_INET;
        out.v4.sin_addr.s_addr = htonl(address_to_ipv4(address));
    } else {
        memcpy(&out.v6.sin6_addr, address.ip, sizeof address.ip);
    }
    return out;
}

static Address from_sockaddr(const AnySockaddr *from)
{
    Address address = address_from_ipv4(ntohl(from->v4.sin_addr.s_addr), ntohs(from->v4.sin_port));
    if (from->any.sa_family == AF_INET6) {
        memcpy(address.ip, &from->v6.sin6_addr, sizeof address.ip);
    }
    return address;
}

static int open_socket(const AnySockaddr *address)
{
    const int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd >= 0) {
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SEND_BUFFER}, sizeof(int));
    }
    return fd;
}

static int close_after_failure(int fd)
{
    const int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

int tcp_socket_listen(Address *address)
{
    AnySockaddr local = to_sockaddr(*address);
    int fd = open_socket(&local);
    if (fd < 0 && errno == EAFNOSUPPORT && address_same_ip(*address, (Address){0})) {
        local = to_sockaddr(address_from_ipv4(0, address->port));
        fd = open_socket(&local);
    }
    if (fd < 0) {
        return -1;
    }
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    if (bind(fd, &local.any, sizeof local) < 0 || listen(fd, SOMAXCONN) < 0 ||
        getsockname(fd, &local.any, &(socklen_t){sizeof local}) < 0) {
        return close_after_failure(fd);
    }
    address->port = from_sockaddr(&local).port;
    return fd;
}

int tcp_socket_accept(int listener, Address *peer)
{
    AnySockaddr from = {0};
    const int fd =
        accept4(listener, &from.any, &(socklen_t){sizeof from}, SOCK_NONBLOCK | SOCK_CLOEXEC);
    *peer = from_sockaddr(&from);
    return fd;
}

int tcp_socket_connect(Address server)
{
    const AnySockaddr remote = to_sockaddr(server);
    const int fd = open_socket(&remote);
    if (fd >= 0 && connect(fd, &remote.any, sizeof remote) < 0 && errno != EINPROGRESS) {
        return close_after_failure(fd);
    }
    return fd;
}
