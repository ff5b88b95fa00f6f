#include "udp/server_query.h"

#include <errno.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "net/transport.h"
#include "protocol/message.h"
#include "udp/sockaddr.h"

enum { SEARCH_TRIES = 3, MAX_READS_PER_POLL = 256 };

static const Seconds retry_period = 0.5;

static ServerQuery *open_query(Address local, Error *error)
{
    const struct sockaddr_in bound = sockaddr_from_address(local);
    ServerQuery *query = NEW(ServerQuery, 1);
    query->socket = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (query->socket < 0 ||
        bind(query->socket, (const struct sockaddr *)&bound, sizeof bound) != 0) {
        error_format(error, "cannot open a socket: %s", strerror(errno));
        server_query_destroy(query);
        return NULL;
    }
    auth_random(&query->nonce, sizeof query->nonce);
    return query;
}

ServerQuery *server_query_one(Address server, Error *error)
{
    ServerQuery *query = open_query(address_facing(server), error);
    if (query) {
        query->targets[query->target_count++] = server;
        setsockopt(query->socket, IPPROTO_IP, IP_RECVERR, &(int){1}, sizeof(int));
    }
    return query;
}

static uint32_t host_of(const struct sockaddr *address)
{
    return address_to_ipv4(sockaddr_to_address((const struct sockaddr_in *)(const void *)address));
}

/* Each network's own broadcast address: 255.255.255.255 would go by the default route alone. */
static void add_networks(ServerQuery *query)
{
    struct ifaddrs *all = NULL;
    if (getifaddrs(&all) != 0) {
        return;
    }
    for (const struct ifaddrs *it = all; it && query->target_count < SERVER_QUERY_MAX_NETWORKS;
         it = it->ifa_next) {
        if (it->ifa_addr && it->ifa_addr->sa_family == AF_INET && it->ifa_netmask &&
            (it->ifa_flags & IFF_UP) && (it->ifa_flags & IFF_BROADCAST)) {
            query->targets[query->target_count++] =
                address_from_ipv4(host_of(it->ifa_addr) | ~host_of(it->ifa_netmask), DEFAULT_PORT);
        }
    }
    freeifaddrs(all);
}

ServerQuery *server_query_lan(Error *error)
{
    ServerQuery *query = open_query((Address){0}, error);
    if (query) {
        query->is_search = true;
        query->targets[query->target_count++] = address_from_ipv4(IPV4_LOOPBACK, DEFAULT_PORT);
        add_networks(query);
        setsockopt(query->socket, SOL_SOCKET, SO_BROADCAST, &(int){1}, sizeof(int));
    }
    return query;
}

void server_query_destroy(ServerQuery *query)
{
    if (query && query->socket >= 0) {
        close(query->socket);
    }
    free(query);
}

static void send_request(ServerQuery *query, Seconds now)
{
    uint8_t bytes[STATUS_REQUEST_SIZE];
    Wire request = wire_writer(bytes, sizeof bytes);
    status_code_request(&request, &(uint32_t){query->nonce + (uint32_t)query->tries});
    query->tried_at[query->tries++] = now;
    for (int i = 0; i < query->target_count; i++) {
        Address target = query->targets[i];
        for (int ports = query->is_search ? SERVER_QUERY_LAN_PORTS : 1; ports > 0; ports--) {
            const struct sockaddr_in to = sockaddr_from_address(target);
            sendto(query->socket, bytes, request.at, 0, (const struct sockaddr *)&to, sizeof to);
            target.port++;
        }
    }
}

static void read_response(ServerQuery *query, Address from, Bytes datagram, Seconds now)
{
    FoundServer found = {.address = from};
    Wire response = wire_reader(datagram);
    uint32_t nonce = 0;
    if (!status_code_response(&response, &nonce, &found.status) ||
        nonce - query->nonce >= (uint32_t)query->tries ||
        query->found_count == SERVER_QUERY_MAX_FOUND) {
        return;
    }
    for (int i = 0; i < query->found_count; i++) {
        if (query->found[i].status.instance == found.status.instance) {
            return;
        }
    }
    found.round_trip = now - query->tried_at[nonce - query->nonce];
    query->found[query->found_count++] = found;
}

static void read_responses(ServerQuery *query, Seconds now)
{
    uint8_t bytes[TRANSPORT_MAX_DATAGRAM];
    for (int i = 0; i < MAX_READS_PER_POLL; i++) {
        struct sockaddr_in from = {0};
        const ssize_t size = recvfrom(query->socket, bytes, sizeof bytes, 0,
                                      (struct sockaddr *)&from, &(socklen_t){sizeof from});
        if (size >= 0) {
            read_response(query, sockaddr_to_address(&from), (Bytes){bytes, (size_t)size}, now);
            continue;
        }
        query->is_refused |= errno == ECONNREFUSED;
        if (recv(query->socket, bytes, sizeof bytes, MSG_ERRQUEUE) < 0) {
            return;
        }
    }
}

bool server_query_poll(ServerQuery *query, Seconds now)
{
    read_responses(query, now);
    if (!query->is_search && (query->found_count > 0 || query->is_refused)) {
        return false;
    }
    if (query->tries > 0 && now < query->tried_at[query->tries - 1] + retry_period) {
        return true;
    }
    if (query->tries == (query->is_search ? SEARCH_TRIES : COUNT_OF(query->tried_at))) {
        return false;
    }
    send_request(query, now);
    return true;
}

void server_query_wait(const ServerQuery *query, Seconds duration)
{
    poll(&(struct pollfd){.fd = query->socket, .events = POLLIN}, 1, (int)(duration * 1000));
}
