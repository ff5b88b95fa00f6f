#include "udp/udp_socket.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/errqueue.h>

#include "udp/sockaddr.h"

enum { CLIENT_BUFFER = 256 << 10 }; /* holds what a server sends to a client that is suspended */

typedef union Control {
    struct cmsghdr alignment;
    uint8_t bytes[256];
} Control;

static void set_option(const UdpSocket *udp, int level, int name, int value)
{
    setsockopt(udp->descriptor, level, name, &value, sizeof value);
}

static bool open_family(UdpSocket *udp, bool is_ipv6, Address *local)
{
    const int type = SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC;
    *udp = (UdpSocket){socket(is_ipv6 ? AF_INET6 : AF_INET, type, 0), .is_ipv6 = is_ipv6};
    if (udp->descriptor < 0) {
        return false;
    }
    /* For IPv4, only IP_PKTINFO gives an address of ours when the datagram was a broadcast. */
    set_option(udp, IPPROTO_IP, IP_PKTINFO, true);
    if (is_ipv6) {
        set_option(udp, IPPROTO_IPV6, IPV6_RECVPKTINFO, true);
        set_option(udp, IPPROTO_IPV6, IPV6_V6ONLY, false);
    }
    SocketName name = sockaddr_make(*local, is_ipv6);
    if (bind(udp->descriptor, &name.any, sizeof name) != 0 ||
        getsockname(udp->descriptor, &name.any, &(socklen_t){sizeof name}) != 0) {
        const int cause = errno;
        udp_socket_close(udp);
        errno = cause;
        return false;
    }
    local->port = sockaddr_read(&name.any).port;
    return true;
}

bool udp_socket_open(UdpSocket *udp, Address *local)
{
    if (open_family(udp, !address_is_ipv4(*local), local)) {
        return true;
    }
    if (errno == EADDRINUSE || !address_same_ip(*local, (Address){0})) {
        return false;
    }
    *local = address_from_ipv4(0, local->port);
    return open_family(udp, false, local);
}

bool udp_socket_open_towards(UdpSocket *udp, Address peer, Error *error)
{
    Address local = address_facing(peer);
    if (!open_family(udp, !address_is_ipv4(peer), &local)) {
        const bool lacks_ipv6 = udp->is_ipv6 && (errno == EAFNOSUPPORT || errno == EADDRNOTAVAIL);
        return FAIL(error, "cannot open a socket to %s: %s", address_format(peer).text,
                    lacks_ipv6 ? "IPv6 is switched off on this machine" : strerror(errno));
    }
    set_option(udp, SOL_SOCKET, SO_RCVBUF, CLIENT_BUFFER);
    set_option(udp, udp->is_ipv6 ? IPPROTO_IPV6 : IPPROTO_IP,
               udp->is_ipv6 ? IPV6_RECVERR : IP_RECVERR, true);
    return true;
}

void udp_socket_close(UdpSocket *udp)
{
    if (udp->descriptor >= 0) {
        close(udp->descriptor);
    }
    udp->descriptor = -1;
}

static void put_control(struct msghdr *message, int level, int type, const void *value, size_t size)
{
    message->msg_controllen = CMSG_SPACE(size);
    struct cmsghdr *header = message->msg_control;
    *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(size), .cmsg_level = level, .cmsg_type = type};
    memcpy(CMSG_DATA(header), value, size);
}

void udp_socket_send(UdpSocket *udp, const Route *route, Bytes bytes)
{
    SocketName name = sockaddr_make(route->remote, udp->is_ipv6);
    Control control = {0};
    struct msghdr message = {.msg_name = &name,
                             .msg_namelen = sizeof name,
                             .msg_iov = &(struct iovec){(void *)bytes.start, bytes.size},
                             .msg_iovlen = 1,
                             .msg_control = &control};
    if (address_is_ipv4(route->local)) {
        const struct in_pktinfo info = {.ipi_spec_dst = {htonl(address_to_ipv4(route->local))}};
        put_control(&message, IPPROTO_IP, IP_PKTINFO, &info, sizeof info);
    } else if (!address_is_ipv4(route->remote)) {
        struct in6_pktinfo info = {.ipi6_ifindex = route->interface};
        memcpy(&info.ipi6_addr, route->local.ip, sizeof info.ipi6_addr);
        put_control(&message, IPPROTO_IPV6, IPV6_PKTINFO, &info, sizeof info);
    }
    udp->has_failed |= sendmsg(udp->descriptor, &message, 0) < 0;
}

static void read_control(const struct cmsghdr *header, Route *route)
{
    if (header->cmsg_level == IPPROTO_IP && header->cmsg_type == IP_PKTINFO) {
        struct in_pktinfo info;
        memcpy(&info, CMSG_DATA(header), sizeof info);
        route->local = address_from_ipv4(ntohl(info.ipi_spec_dst.s_addr), 0);
    } else if (header->cmsg_level == IPPROTO_IPV6 && header->cmsg_type == IPV6_PKTINFO &&
               !address_is_ipv4(route->remote)) {
        struct in6_pktinfo info;
        memcpy(&info, CMSG_DATA(header), sizeof info);
        if (!IN6_IS_ADDR_MULTICAST(&info.ipi6_addr)) {
            memcpy(route->local.ip, &info.ipi6_addr, sizeof route->local.ip);
        }
        if (address_is_link_local(route->remote) || address_is_link_local(route->local)) {
            route->interface = info.ipi6_ifindex;
        }
    }
}

bool udp_socket_receive(UdpSocket *udp, Datagram *datagram)
{
    SocketName name = {0};
    Control control;
    struct msghdr message = {.msg_name = &name,
                             .msg_namelen = sizeof name,
                             .msg_iov = &(struct iovec){datagram->buffer, sizeof datagram->buffer},
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof control};
    const ssize_t size = recvmsg(udp->descriptor, &message, 0);
    if (size < 0) {
        udp->has_failed |= errno != EAGAIN;
        return false;
    }
    datagram->bytes = (Bytes){datagram->buffer, message.msg_flags & MSG_TRUNC ? 0 : (size_t)size};
    datagram->route = (Route){.remote = sockaddr_read(&name.any)};
    for (struct cmsghdr *it = CMSG_FIRSTHDR(&message); it; it = CMSG_NXTHDR(&message, it)) {
        read_control(it, &datagram->route);
    }
    return true;
}

bool udp_socket_was_refused(UdpSocket *udp)
{
    bool was_refused = false;
    while (udp->has_failed) {
        Control control;
        struct msghdr message = {.msg_control = &control, .msg_controllen = sizeof control};
        udp->has_failed = recvmsg(udp->descriptor, &message, MSG_ERRQUEUE) >= 0;
        for (struct cmsghdr *it = udp->has_failed ? CMSG_FIRSTHDR(&message) : NULL; it;
             it = CMSG_NXTHDR(&message, it)) {
            if (it->cmsg_type == (udp->is_ipv6 ? IPV6_RECVERR : IP_RECVERR)) {
                struct sock_extended_err report;
                memcpy(&report, CMSG_DATA(it), sizeof report);
                was_refused |= report.ee_errno == ECONNREFUSED;
            }
        }
    }
    return was_refused;
}
