/* Asks one server for its status, or the local network for all of its servers. It never blocks.
 *
 *     while (server_query_poll(query, now)) show(query->found, query->found_count);
 */
#pragma once

#include "base/error.h"
#include "base/tick.h"
#include "net/address.h"
#include "protocol/status.h"

enum {
    SERVER_QUERY_MAX_FOUND = 64,
    SERVER_QUERY_MAX_NETWORKS = 16,
    SERVER_QUERY_LAN_PORTS = 10, /* from the default port up */
};

typedef struct FoundServer {
    Address address;
    ServerStatus status;
    Seconds round_trip;
} FoundServer;

/* Read the first group freely. */
typedef struct ServerQuery {
    FoundServer found[SERVER_QUERY_MAX_FOUND]; /* in the order of their answers */
    int found_count;
    bool is_refused; /* the one machine asked said that nothing listens there */

    int socket;
    bool is_search;
    Address targets[SERVER_QUERY_MAX_NETWORKS];
    int target_count;
    uint32_t nonce; /* of the first try; each try adds one */
    int tries;
    Seconds tried_at[8];
} ServerQuery;

/* Both give NULL on failure, and send nothing before the first poll. A search takes a second and a
 * half, and broadcasts on every network that this machine is on. */
ServerQuery *server_query_one(Address server, Error *error);
ServerQuery *server_query_lan(Error *error);

void server_query_destroy(ServerQuery *query);

/* Asks when a try is due, and takes in answers. False once it is over. */
bool server_query_poll(ServerQuery *query, Seconds now);

/* Sleeps until an answer arrives, or the time is up. */
void server_query_wait(const ServerQuery *query, Seconds duration);
