#include "http/tcp_socket.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include "udp/sockaddr.h"

/* Linux would let it grow to 4 MiB for each connection. */
enum { SEND_BUFFER = 64 << 10 };

static int open_socket(const SocketName *address)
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
    SocketName local = sockaddr_make(*address, false);
    int fd = open_socket(&local);
    if (fd < 0 && errno == EAFNOSUPPORT && address_same_ip(*address, (Address){0})) {
        local = sockaddr_make(address_from_ipv4(0, address->port), false);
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
    address->port = sockaddr_read(&local.any).port;
    return fd;
}

int tcp_socket_accept(int listener, Address *peer)
{
    SocketName from = {0};
    const int fd =
        accept4(listener, &from.any, &(socklen_t){sizeof from}, SOCK_NONBLOCK | SOCK_CLOEXEC);
    *peer = sockaddr_read(&from.any);
    return fd;
}

int tcp_socket_connect(Address server)
{
    const SocketName remote = sockaddr_make(server, false);
    const int fd = open_socket(&remote);
    if (fd >= 0 && connect(fd, &remote.any, sizeof remote) < 0 && errno != EINPROGRESS) {
        return close_after_failure(fd);
    }
    return fd;
}
