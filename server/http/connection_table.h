/* An HTTP server's connections: which to admit, which to close, and the copying of their bytes.
 *
 * libmicrohttpd gets one end of a socket pair, and never the TCP socket. Its own TLS cannot change
 * certificates, and in version 0.9.75 carries an upgraded connection 4 bytes at a time. */
#pragma once

#include "base/token_bucket.h"
#include "http/stream.h"
#include "net/address.h"

/* Upgraded connections are not counted; whoever takes them bounds them. */
enum {
    HTTP_MAX_CONNECTIONS = 128,
    HTTP_MAX_PER_SUBSCRIBER = 32, /* but for loopback and the trusted proxy */
    HTTP_MAX_HEADER_BYTES = 32 << 10,
    HTTP_REQUEST_SECONDS = 10, /* from connecting, or from the last response */
    HTTP_RESPONSE_SECONDS = 120,
};

/* With room for those that have been closed, and that libmicrohttpd has yet to release. */
enum { CONNECTION_TABLE_SIZE = 2 * HTTP_MAX_CONNECTIONS };

typedef struct HttpConnection {
    bool is_open;
    Stream stream;
    int pair; /* our end */
    Address address, subscriber;
    Seconds deadline;

    struct HttpServer *server;
    struct MHD_Connection *handle; /* NULL once released */
    bool is_answered;
} HttpConnection;

typedef struct ConnectionTable {
    HttpConnection connections[CONNECTION_TABLE_SIZE];
    TokenBucket connects[256]; /* by subscriber; a few may share one */
} ConnectionTable;

/* At a limit it closes the connection nearest its deadline, of the subscriber that holds most,
 * so that idle connections lock nobody out. NULL if the address connects too often. An exempt
 * address has no limits of its own. The caller fills in the stream and the pair. */
HttpConnection *connection_table_add(ConnectionTable *table, Address address, bool is_exempt,
                                     Seconds now);

/* Closes the connections that are past their deadlines. */
void connection_table_expire(ConnectionTable *table, Seconds now);

void connection_table_close(HttpConnection *connection);

/* Copies between the stream and the pair until both would block. May close the connection. */
void connection_table_relay(HttpConnection *connection);
