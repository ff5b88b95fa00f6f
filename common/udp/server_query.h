/* Status queries to one server, and LAN discovery. Only server_query_wait blocks. */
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

/* Only the first group is public. */
typedef struct ServerQuery {
    FoundServer found[SERVER_QUERY_MAX_FOUND]; /* in order of arrival */
    int found_count;
    bool is_refused; /* nothing listens on the port; never set by a search */

    int socket;
    bool is_search;
    Address targets[SERVER_QUERY_MAX_NETWORKS];
    int target_count;
    uint32_t nonce; /* of the first try; each try adds one */
    int tries;
    Seconds tried_at[8];
} ServerQuery;

/* Both give NULL on failure, and send nothing before the first poll. A LAN search takes 1.5 s, and
 * broadcasts on every interface. */
ServerQuery *server_query_one(Address server, Error *error);
ServerQuery *server_query_lan(Error *error);

void server_query_destroy(ServerQuery *query);

/* Sends a request when one is due, and reads responses. False once it is over. */
bool server_query_poll(ServerQuery *query, Seconds now);

/* Sleeps until a response arrives, or the time is up. */
void server_query_wait(const ServerQuery *query, Seconds duration);
